package dev.orrery.render.internal.visualizer;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** Where a shape that follows its entity is put. Only the matrix changes as the entity moves. */
interface Placement {
    /** From the shape's own coordinates to Earth-fixed ones. */
    Matrix4d toFixed(Cartesian3 position, @Nullable Quaternion orientation, Matrix4d destination);

    /** False if the entity has moved so far that the shape needs another mesh. */
    default boolean holdsAt(Cartesian3 position) {
        return true;
    }
}
