package dev.orrery.render.internal.visualizer;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Quaternion;
import dev.orrery.render.scene.Prominence;
import org.jspecify.annotations.Nullable;

/** Where an entity is drawn, between two frames of the stream. Each entity has one, which changes in place. */
final class Pose {
    // Earth-fixed metres, or NaN where there is no position.
    double x = Double.NaN;
    double y = Double.NaN;
    double z = Double.NaN;

    @Nullable
    Quaternion orientation;

    Prominence prominence = Prominence.FULL;

    boolean hasPosition() {
        return !Double.isNaN(x);
    }

    @Nullable
    Cartesian3 position() {
        return hasPosition() ? new Cartesian3(x, y, z) : null;
    }

    /** The place on the ellipsoid below the position. */
    @Nullable
    Cartesian3 onGround() {
        return hasPosition() ? onGround(new Cartesian3(x, y, z)) : null;
    }

    static Cartesian3 onGround(Cartesian3 position) {
        Cartographic place = Cartographic.of(position);
        return new Cartographic(place.longitude(), place.latitude(), 0).toCartesian();
    }
}
