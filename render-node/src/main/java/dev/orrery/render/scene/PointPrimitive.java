package dev.orrery.render.scene;

import dev.orrery.graphics.Color;

/** A round dot. At first it is white, 10 pixels wide, and has no outline. */
public final class PointPrimitive extends Marker {
    double pixelSize = 10;
    double outlineWidth;
    Color color = Color.WHITE;
    Color outlineColor = Color.BLACK;

    // What each frame needs of the colours, which saves it a visit to their objects.
    int packedColor = Staging.pack(color, 1);
    int packedOutlineColor = Staging.pack(outlineColor, 1);
    private boolean seeThrough;

    PointPrimitive(PointPrimitiveCollection collection, Object id) {
        super(collection, id);
    }

    /** The width inside the outline. The driver limits the whole width, on some systems to 64 pixels. */
    public void setPixelSize(double pixels) {
        pixelSize = Math.max(pixels, 0);
    }

    public void setColor(Color color) {
        this.color = color;
        repack();
    }

    /** A ring outside its pixel size. */
    public void setOutline(Color color, double widthInPixels) {
        outlineColor = color;
        outlineWidth = Math.max(widthInPixels, 0);
        repack();
    }

    @Override
    boolean isSeeThrough() {
        return seeThrough;
    }

    @Override
    double reach(Placement placement) {
        return placement.scale * (pixelSize / 2 + outlineWidth);
    }

    private void repack() {
        packedColor = Staging.pack(color, 1);
        packedOutlineColor = Staging.pack(outlineColor, 1);
        seeThrough = color.alpha() < 1 || (outlineWidth > 0 && outlineColor.alpha() < 1);
    }
}
