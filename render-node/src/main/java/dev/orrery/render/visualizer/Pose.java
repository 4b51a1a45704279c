package dev.orrery.render.visualizer;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import org.jspecify.annotations.Nullable;

/** Where an entity is drawn, between two frames of the stream. Each entity has one, which changes in place. */
final class Pose {
    // Earth-fixed metres, or NaN where there is no position.
    double x = Double.NaN;
    double y = Double.NaN;
    double z = Double.NaN;

    @Nullable
    Quaternion orientation;

    boolean hasPosition() {
        return !Double.isNaN(x);
    }

    @Nullable
    Cartesian3 position() {
        return hasPosition() ? new Cartesian3(x, y, z) : null;
    }
}
