package dev.orrery.render.scene;

import static org.joml.Math.clamp;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.BoundingRectangle;
import dev.orrery.graphics.Color;
import dev.orrery.render.Image;
import org.jspecify.annotations.Nullable;

/** An image that faces the camera. It shows nothing until it is given one. */
public final class Billboard extends Sprite {
    private final Atlas atlas;
    private Atlas.@Nullable Region region;
    private @Nullable BoundingRectangle subRegion;
    private Color color = Color.WHITE;
    private double rotation;
    private Cartesian3 alignedAxis = Cartesian3.ZERO;
    private @Nullable Double width;
    private @Nullable Double height;
    private boolean sizeInMeters;

    Billboard(BillboardCollection collection, Object id, Atlas atlas) {
        super(collection, id);
        this.atlas = atlas;
    }

    /**
     * Sets the image. Billboards that are given the same object share its texels.
     *
     * @throws IllegalArgumentException if the collection's images would no longer fit in 4096 by 4096 pixels
     */
    public void setImage(@Nullable Image image) {
        Atlas.Region previous = region;
        region = image == null ? null : atlas.acquire(image);
        if (previous != null) {
            atlas.release(previous);
        }
    }

    /** Shows only a part of the image, or with null all of it. */
    public void setImageSubRegion(@Nullable BoundingRectangle part) {
        subRegion = part;
    }

    /** Multiplies the image. */
    public void setColor(Color color) {
        this.color = color;
    }

    /** Turns it anticlockwise about its origin. */
    public void setRotation(double radians) {
        rotation = radians;
    }

    /** The Earth-fixed direction in which the top of the image points. Zero means up the screen. */
    public void setAlignedAxis(Cartesian3 direction) {
        alignedAxis = direction;
    }

    /** The size before scaling, where null means the image's own. */
    public void setSize(@Nullable Double width, @Nullable Double height) {
        this.width = width;
        this.height = height;
    }

    /** Whether the size is in metres, not pixels. */
    public void setSizeInMeters(boolean inMeters) {
        sizeInMeters = inMeters;
    }

    @Override
    double extent(Placement placement) {
        return region == null
                ? 0
                : pixelsPerUnit(placement) * (Math.abs(width(region.image)) + Math.abs(height(region.image)));
    }

    void write(SpriteBatch batch, Placement placement, int pickIndex) {
        if (region == null) {
            return;
        }
        Image image = region.image;
        double angle = rotation + (alignedAxis.dot(alignedAxis) > 0 ? placement.angleOf(alignedAxis) : 0);
        double across = pixelsPerUnit(placement) * width(image);
        double high = pixelsPerUnit(placement) * height(image);
        batch.transform.translation(anchorX(placement), anchorY(placement)).rotate(angle);
        batch.setPaint(Layer.BILLBOARD.raise(placement.depth), Staging.pack(color, placement.opacity), pickIndex);
        double left = -shareToLeft() * across;
        double bottom = -shareBelow() * high;
        if (subRegion == null) {
            // Half a texel more all round takes in the fade to the atlas's transparent padding, which smooths the edge.
            double rimX = 0.5 * across / image.width();
            double rimY = 0.5 * high / image.height();
            batch.setTexels(region.x - 0.5, region.y - 0.5, image.width() + 1, image.height() + 1);
            batch.add(left - rimX, bottom - rimY, across + 2 * rimX, high + 2 * rimY);
        } else {
            // Held within the image, so as never to show its neighbours in the atlas.
            double x = clamp(0, image.width(), subRegion.x());
            double y = clamp(0, image.height(), subRegion.y());
            batch.setTexels(
                    region.x + x,
                    region.y + y,
                    clamp(0, image.width() - x, subRegion.width()),
                    clamp(0, image.height() - y, subRegion.height()));
            batch.add(left, bottom, across, high);
        }
    }

    private double pixelsPerUnit(Placement placement) {
        double pixels = scale * placement.scale;
        return sizeInMeters ? pixels / (placement.view.pixelRatio() * placement.metresPerPixel()) : pixels;
    }

    private double width(Image image) {
        return width != null ? width : subRegion != null ? subRegion.width() : image.width();
    }

    private double height(Image image) {
        return height != null ? height : subRegion != null ? subRegion.height() : image.height();
    }
}
