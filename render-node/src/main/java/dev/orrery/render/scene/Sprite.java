package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.HorizontalOrigin;
import dev.orrery.graphics.NearFarScalar;
import dev.orrery.graphics.VerticalOrigin;
import org.jspecify.annotations.Nullable;

/** A marker that fills a rectangle, by default centred on its position: a billboard or a label. */
public abstract sealed class Sprite extends Marker permits Billboard, Label {
    double scale = 1;
    HorizontalOrigin horizontalOrigin = HorizontalOrigin.CENTER;
    VerticalOrigin verticalOrigin = VerticalOrigin.CENTER;
    private Cartesian2 pixelOffset = Cartesian2.ZERO;
    private Cartesian3 eyeOffset = Cartesian3.ZERO;
    private @Nullable NearFarScalar pixelOffsetScaleByDistance;

    Sprite(MarkerCollection<?> collection, Object id) {
        super(collection, id);
    }

    /** Multiplies its size. It starts as 1. */
    public final void setScale(double scale) {
        this.scale = Math.max(scale, 0);
    }

    /** Which part of the rectangle stands at the position. */
    public final void setOrigin(HorizontalOrigin horizontal, VerticalOrigin vertical) {
        horizontalOrigin = horizontal;
        verticalOrigin = vertical;
    }

    /** Moves it on the screen, with +x to the right and +y down. */
    public final void setPixelOffset(Cartesian2 pixels) {
        pixelOffset = pixels;
    }

    /** Multiplies its pixel offset by a factor that follows its distance from the camera; null for none. */
    public final void setPixelOffsetScaleByDistance(@Nullable NearFarScalar scale) {
        pixelOffsetScaleByDistance = scale;
    }

    /** Moves it in metres as the camera sees them, with +x to the right, +y up and +z away. */
    public final void setEyeOffset(Cartesian3 metres) {
        eyeOffset = metres;
    }

    @Override
    final Cartesian3 eyeOffset() {
        return eyeOffset;
    }

    @Override
    final boolean isSeeThrough() {
        return true; // at its edges, at least
    }

    @Override
    final double reach(Placement placement) {
        return offsetScale(placement) * (Math.abs(pixelOffset.x()) + Math.abs(pixelOffset.y())) + extent(placement);
    }

    /** Its width plus its height, in pixels. */
    abstract double extent(Placement placement);

    final double anchorX(Placement placement) {
        return placement.x + offsetScale(placement) * pixelOffset.x();
    }

    final double anchorY(Placement placement) {
        return placement.y - offsetScale(placement) * pixelOffset.y();
    }

    /** The share of its width that lies to the left of the anchor. */
    final double shareToLeft() {
        return switch (horizontalOrigin) {
            case LEFT -> 0;
            case CENTER -> 0.5;
            case RIGHT -> 1;
        };
    }

    /** The share of its height that lies below the anchor. */
    final double shareBelow() {
        return switch (verticalOrigin) {
            case BOTTOM, BASELINE -> 0;
            case CENTER -> 0.5;
            case TOP -> 1;
        };
    }

    private double offsetScale(Placement placement) {
        return placement.view.pixelRatio() * placement.valueOf(pixelOffsetScaleByDistance);
    }
}
