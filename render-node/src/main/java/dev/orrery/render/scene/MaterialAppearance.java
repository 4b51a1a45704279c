package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;
import java.util.Objects;

/** One material on every instance. On lines, s runs along and t across. */
public final class MaterialAppearance implements Appearance {
    private final Material material;
    private final boolean flat;
    private final boolean closed;

    private MaterialAppearance(Material material, boolean flat, boolean closed) {
        this.material = material;
        this.flat = flat;
        this.closed = closed;
    }

    /** Lit on both sides. */
    public static MaterialAppearance of(Material material) {
        return new MaterialAppearance(material, false, false);
    }

    public MaterialAppearance withFlat(boolean on) {
        return new MaterialAppearance(material, on, closed);
    }

    public MaterialAppearance withClosed(boolean on) {
        return new MaterialAppearance(material, flat, on);
    }

    @Override
    public VertexFormat vertexFormat() {
        return VertexFormat.POSITION_ONLY.withNormal(!flat).withSt(material.needsSt());
    }

    public Material material() {
        return material;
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
        return other instanceof MaterialAppearance that
                && material.equals(that.material)
                && flat == that.flat
                && closed == that.closed;
    }

    @Override
    public int hashCode() {
        return Objects.hash(material, flat, closed);
    }
}
