package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/** A material on shapes that lie level on the ellipsoid. They are lit by which way is up, and so need no normals. */
public final class EllipsoidSurfaceAppearance implements Appearance {
    private final Material material;

    private EllipsoidSurfaceAppearance(Material material) {
        this.material = material;
    }

    public static EllipsoidSurfaceAppearance of(Material material) {
        return new EllipsoidSurfaceAppearance(material);
    }

    @Override
    public VertexFormat vertexFormat() {
        return VertexFormat.POSITION_ONLY.withSt(material.needsSt());
    }

    public Material material() {
        return material;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof EllipsoidSurfaceAppearance that && material.equals(that.material);
    }

    @Override
    public int hashCode() {
        return material.hashCode();
    }
}
