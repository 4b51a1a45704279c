package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Transforms;
import java.util.Objects;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * Where the eye is and which way it faces, in the Earth-fixed frame. Immutable. Headings are radians clockwise from
 * north; pitches are radians above the horizontal.
 */
public final class Camera {
    static final double FIELD_OF_VIEW = Math.PI / 3;

    /** The whole Earth, with Europe and Africa in front. */
    public static final Camera HOME = at(Cartographic.ofDegrees(10, 30, 17_000_000), 0, -Math.PI / 2);

    private final Cartesian3 position;
    private final Cartesian3 direction;
    private final Cartesian3 up;

    /** The two directions are made into perpendicular unit vectors. They must not be parallel. */
    public Camera(Cartesian3 position, Cartesian3 direction, Cartesian3 up) {
        this.position = position;
        this.direction = direction.normalized();
        this.up = this.direction.cross(up).cross(this.direction).normalized();
        if (!Double.isFinite(position.magnitude()) || !(this.up.magnitude() > 0)) {
            throw new IllegalArgumentException("a camera needs a finite position, and two different directions");
        }
    }

    /** A level camera at a place. */
    public static Camera at(Cartographic place, double heading, double pitch) {
        return lookingAt(place.toCartesian(), heading, pitch, 0);
    }

    /** A camera that faces a target from {@code range} metres away. Heading and pitch are measured at the target. */
    public static Camera lookingAt(Cartesian3 target, double heading, double pitch, double range) {
        Matrix4d axes = Transforms.eastNorthUpToFixed(target, new Matrix4d())
                .rotateZ(-heading)
                .rotateX(pitch);
        Cartesian3 direction = Cartesian3.of(axes.getColumn(1, new Vector3d()));
        return new Camera(
                target.minus(direction.times(range)), direction, Cartesian3.of(axes.getColumn(2, new Vector3d())));
    }

    /** A camera just far enough away to see all of a sphere in a picture of the given width over height. */
    public static Camera framing(BoundingSphere sphere, double heading, double pitch, double aspectRatio) {
        double narrowHalfAngle = Math.atan(Math.tan(FIELD_OF_VIEW / 2) * Math.min(aspectRatio, 1 / aspectRatio));
        return lookingAt(sphere.center(), heading, pitch, sphere.radius() / Math.sin(narrowHalfAngle));
    }

    /** Radians across the wider side of the picture. */
    public double fieldOfView() {
        return FIELD_OF_VIEW;
    }

    /** The unit vector toward the right of the picture. */
    public Cartesian3 right() {
        return direction.cross(up);
    }

    public Cartesian3 position() {
        return position;
    }

    /** The unit vector along which it looks. */
    public Cartesian3 direction() {
        return direction;
    }

    /** The unit vector toward the top of the picture. */
    public Cartesian3 up() {
        return up;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Camera that
                && position.equals(that.position)
                && direction.equals(that.direction)
                && up.equals(that.up);
    }

    @Override
    public int hashCode() {
        return Objects.hash(position, direction, up);
    }

    @Override
    public String toString() {
        return "Camera[position=" + position + ", direction=" + direction + ", up=" + up + "]";
    }
}
