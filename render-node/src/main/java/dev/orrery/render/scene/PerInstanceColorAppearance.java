package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;
import java.util.Objects;

/** Each instance in its own colour. It suits triangles, lines and points. */
public final class PerInstanceColorAppearance implements Appearance {
    /** Lit on both sides. */
    public static final PerInstanceColorAppearance DEFAULT = new PerInstanceColorAppearance(false, false);

    /** Unlit, so that each colour shows exactly. */
    public static final PerInstanceColorAppearance FLAT = new PerInstanceColorAppearance(true, false);
    /** Lit, for solids. */
    public static final PerInstanceColorAppearance CLOSED = new PerInstanceColorAppearance(false, true);

    private final boolean flat;
    private final boolean closed;

    private PerInstanceColorAppearance(boolean flat, boolean closed) {
        this.flat = flat;
        this.closed = closed;
    }

    public PerInstanceColorAppearance withFlat(boolean on) {
        return new PerInstanceColorAppearance(on, closed);
    }

    public PerInstanceColorAppearance withClosed(boolean on) {
        return new PerInstanceColorAppearance(flat, on);
    }

    @Override
    public VertexFormat vertexFormat() {
        return flat ? VertexFormat.POSITION_ONLY : VertexFormat.POSITION_AND_NORMAL;
    }

    /** Whether lighting is left out. */
    public boolean flat() {
        return flat;
    }

    /** Whether the meshes are solids, whose inside shows only through a translucent front. */
    public boolean closed() {
        return closed;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PerInstanceColorAppearance that && flat == that.flat && closed == that.closed;
    }

    @Override
    public int hashCode() {
        return Objects.hash(flat, closed);
    }
}
