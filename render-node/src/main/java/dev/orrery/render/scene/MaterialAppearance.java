package dev.orrery.render.scene;

import dev.orrery.render.geometry.VertexFormat;

/**
 * One material on every instance. On lines, s runs along and t across.
 *
 * @param flat whether to leave out lighting
 * @param closed whether the meshes are solids, whose inside shows only through a translucent front
 */
public record MaterialAppearance(Material material, boolean flat, boolean closed) implements Appearance {
    /** Lit on both sides. */
    public static MaterialAppearance of(Material material) {
        return new MaterialAppearance(material, false, false);
    }

    @Override
    public VertexFormat vertexFormat() {
        return new VertexFormat(!flat, material.needsSt(), false);
    }
}
