package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/**
 * Each instance in its own colour. It suits triangles, lines and points.
 *
 * @param flat whether to leave out lighting
 * @param closed whether the meshes are solids, whose inside shows only through a translucent front
 */
public record PerInstanceColorAppearance(boolean flat, boolean closed) implements Appearance {
    /** Lit on both sides. */
    public static final PerInstanceColorAppearance DEFAULT = new PerInstanceColorAppearance(false, false);

    public static final PerInstanceColorAppearance FLAT = new PerInstanceColorAppearance(true, false);
    public static final PerInstanceColorAppearance CLOSED = new PerInstanceColorAppearance(false, true);

    @Override
    public VertexFormat vertexFormat() {
        return flat ? VertexFormat.POSITION_ONLY : VertexFormat.POSITION_AND_NORMAL;
    }
}
