package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/** A material that only lines can have. */
public record PolylineMaterialAppearance(PolylineMaterial material) implements Appearance {
    @Override
    public VertexFormat vertexFormat() {
        return VertexFormat.POSITION_AND_ST;
    }
}
