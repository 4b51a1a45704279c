package dev.orrery.render.viewer;

import static org.joml.Math.clamp;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Ellipsoid;
import dev.orrery.geo.Transforms;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.scene.View;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** A camera told by what it looks at. Heading and pitch are radians, measured at the focus; the range is metres. */
record Orbit(Cartesian3 focus, double heading, double pitch, double range) {
    static final double DOWN = -Math.PI / 2;

    /** Metres above the ground, below which the camera does not go by itself. */
    static final double LOWEST = 2;

    static final double FARTHEST = 1e12;

    /** About the ground in the middle of the picture, or if that is sky, about where the gaze passes the Earth. */
    static Orbit of(View view) {
        Camera camera = view.camera();
        double height = Math.abs(Cartographic.of(camera.position()).height());
        double nearest = Math.max(-camera.position().dot(camera.direction()), Math.max(height, LOWEST));
        return of(
                camera,
                view.pickEllipsoid(view.width() / 2.0, view.height() / 2.0)
                        .orElse(camera.position().plus(camera.direction().times(nearest))));
    }

    /** The camera's attitude and distance, as measured at a focus. */
    static Orbit of(Camera camera, Cartesian3 focus) {
        Matrix4d toLocal = Transforms.eastNorthUpToFixed(focus, new Matrix4d()).invertAffine();
        Vector3d right = toLocal.transformDirection(camera.right().toVector());
        Vector3d forward = toLocal.transformDirection(camera.direction().toVector());
        return new Orbit(
                focus,
                Math.atan2(-right.y, right.x),
                Math.atan2(forward.z, Math.hypot(forward.x, forward.y)),
                Math.max(0.1, camera.position().distanceTo(focus)));
    }

    /** From a place that is so many metres east, north and up from the focus, as CZML's {@code viewFrom} is. */
    static Orbit from(Cartesian3 offset, Cartesian3 focus) {
        double level = Math.hypot(offset.x(), offset.y());
        return new Orbit(
                focus,
                level == 0 ? 0 : Math.atan2(-offset.x(), -offset.y()),
                Math.atan2(-offset.z(), level),
                offset.magnitude());
    }

    Orbit turned(double byHeading, double byPitch) {
        return new Orbit(focus, heading + byHeading, clamp(DOWN, -0.95 * DOWN, pitch + byPitch), range);
    }

    Orbit withFocus(Cartesian3 other) {
        return new Orbit(other, heading, pitch, range);
    }

    Orbit withRange(double metres) {
        return new Orbit(focus, heading, pitch, clamp(1, FARTHEST, metres));
    }

    /** The same, or else looking down just steeply enough to be above the ground, on the focus's side of the Earth. */
    Orbit aboveGround() {
        if (isClear(pitch)) {
            return this;
        }
        if (!isClear(DOWN)) {
            return new Orbit(
                    focus, heading, DOWN, LOWEST - Cartographic.of(focus).height());
        }
        double clear = DOWN;
        double blocked = pitch;
        for (int i = 0; i < 30; i++) {
            double middle = (clear + blocked) / 2;
            if (isClear(middle)) {
                clear = middle;
            } else {
                blocked = middle;
            }
        }
        return new Orbit(focus, heading, clear, range);
    }

    Camera camera() {
        return Camera.lookingAt(focus, heading, pitch, range);
    }

    private boolean isClear(double otherPitch) {
        Camera camera = Camera.lookingAt(focus, heading, otherPitch, range);
        // From below, the line of sight is lowest where it passes the Earth's centre.
        Cartesian3 up = Ellipsoid.WGS84.surfaceNormal(focus);
        double lowestAt = focus.magnitude() * up.dot(camera.direction());
        Cartesian3 lowest = lowestAt > 0 && lowestAt < range
                ? focus.minus(camera.direction().times(lowestAt))
                : camera.position();
        return Cartographic.of(lowest).height() >= LOWEST;
    }
}
