package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/** A material that only lines can have. */
public final class PolylineMaterialAppearance implements Appearance {
    private final PolylineMaterial material;

    private PolylineMaterialAppearance(PolylineMaterial material) {
        this.material = material;
    }

    public static PolylineMaterialAppearance of(PolylineMaterial material) {
        return new PolylineMaterialAppearance(material);
    }

    @Override
    public VertexFormat vertexFormat() {
        return VertexFormat.POSITION_AND_ST;
    }

    public PolylineMaterial material() {
        return material;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PolylineMaterialAppearance that && material.equals(that.material);
    }

    @Override
    public int hashCode() {
        return material.hashCode();
    }
}
