package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/** A material on shapes that lie level on the ellipsoid. They are lit by which way is up, and so need no normals. */
public record EllipsoidSurfaceAppearance(Material material) implements Appearance {
    @Override
    public VertexFormat vertexFormat() {
        return new VertexFormat(false, material.needsSt(), false);
    }
}
