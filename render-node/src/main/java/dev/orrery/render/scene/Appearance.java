package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/**
 * How a {@link Primitive} is coloured. An instance's own colour multiplies a material's first colour. Whatever comes out
 * less than opaque is drawn as translucent, so that needs no setting.
 */
public sealed interface Appearance
        permits PerInstanceColorAppearance, MaterialAppearance, EllipsoidSurfaceAppearance, PolylineMaterialAppearance {
    /** The attributes that triangles need for it. */
    VertexFormat vertexFormat();
}
