package dev.orrery.render.internal.visualizer;

import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.render.scene.Prominence;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;

/** A figure of an entity for as long as it is shown: what is wanted of it, and where it is in the batches. */
final class ShapePart {
    final String id;
    private final String kindName;

    // What is wanted. The mesh and the batch follow when ShapeBatches gets to it.
    @Nullable
    Figure figure;

    @Nullable
    DistanceDisplayCondition condition;

    /** Null while the entity has no position. It is the shape's own, and changes in place. */
    @Nullable
    Matrix4dc matrix;

    Prominence prominence = Prominence.FULL;

    Meshes.@Nullable Lease mesh;

    ShapeBatch.@Nullable Member member;

    /** Whether it has ever needed a second mesh. Such parts are kept apart, so as not to disturb those that stay. */
    boolean restless;

    ShapePart(String id, String kindName) {
        this.id = id;
        this.kindName = kindName;
    }

    void place(@Nullable Matrix4dc newMatrix) {
        if (newMatrix != null && !newMatrix.isFinite()) {
            throw new IllegalArgumentException("its position or orientation is not a finite one");
        }
        matrix = newMatrix;
        restyle();
    }

    /** Passes on all that needs no mesh. */
    void restyle() {
        if (member == null || figure == null) {
            return;
        }
        member.instance
                .setShown(matrix != null && figure.lineWidth() > 0)
                .setColor(prominence.greyed(figure.color()))
                .setDepthFailColor(figure.depthFailColor())
                .setLineWidth(figure.lineWidth() > 0 ? figure.lineWidth() : 0)
                .setDistanceDisplayCondition(condition);
        if (matrix != null) {
            member.instance.setModelMatrix(matrix);
        }
        member.changed();
    }

    /** The text of a warning. */
    String describe(RuntimeException problem) {
        return kindName + ": " + problem.getMessage();
    }
}
