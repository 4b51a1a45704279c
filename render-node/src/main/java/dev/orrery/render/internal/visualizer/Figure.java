package dev.orrery.render.internal.visualizer;

import dev.orrery.graphics.Color;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.render.geometry.GeometrySource;
import dev.orrery.render.geometry.VertexFormat;
import dev.orrery.render.scene.Appearance;
import org.jspecify.annotations.Nullable;

/**
 * What one shape of an entity looks like at present: its fill, its outline, or a line.
 *
 * @param color multiplies the first colour of the look's material, so that figures of any colour can share a look
 */
record Figure(GeometrySource geometry, Look look, Color color, Color depthFailColor, double lineWidth) {
    /**
     * What figures must have in common to be drawn together.
     *
     * @param zIndex the layer of a figure that is painted onto the globe; null for any other
     */
    record Look(
            Appearance appearance,
            @Nullable Appearance depthFail,
            @Nullable Double zIndex,
            Form form,
            ShadowMode shadows) {
        VertexFormat format() {
            return depthFail == null
                    ? appearance.vertexFormat()
                    : appearance.vertexFormat().union(depthFail.vertexFormat());
        }

        Look withAppearance(Appearance other) {
            return new Look(other, depthFail, zIndex, form, shadows);
        }

        Look withForm(Form other) {
            return new Look(appearance, depthFail, zIndex, other, shadows);
        }
    }

    /** How a figure's mesh is kept on the GPU. In one layer, they are drawn in this order. */
    enum Form {
        /** A level polygon of one colour, for a {@code BufferPolygonCollection}. */
        PLAIN_POLYGON,
        TRIANGLES,
        /** Many entities have this very mesh, such as the unit cube, so it is held once and repeated. */
        REPEATED_TRIANGLES,
        LINES,
        REPEATED_LINES;

        boolean isRepeated() {
            return this == REPEATED_TRIANGLES || this == REPEATED_LINES;
        }
    }
}
