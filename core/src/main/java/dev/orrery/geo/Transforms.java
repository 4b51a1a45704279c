package dev.orrery.geo;

import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/** Local frames on WGS84, as rotations and matrices into the Earth-fixed frame. */
public final class Transforms {
    private Transforms() {}

    /** The frame at a position whose axes point east, north and up. At a pole, east is +y. */
    public static Matrix4d eastNorthUpToFixed(Cartesian3 origin, Matrix4d destination) {
        return destination.set(eastNorthUp(origin)).setTranslation(origin.x(), origin.y(), origin.z());
    }

    /** The Earth-fixed orientation of a body with the given local attitude. */
    public static Quaternion headingPitchRollQuaternion(Cartesian3 origin, HeadingPitchRoll attitude) {
        Matrix3d axes = eastNorthUp(origin)
                .rotateZ(-attitude.heading())
                .rotateY(-attitude.pitch())
                .rotateX(attitude.roll());
        return toQuaternion(axes);
    }

    /** The orientation with +x along a velocity, which must not be zero, and +z as near to up as that allows. */
    public static Quaternion velocityQuaternion(Cartesian3 position, Cartesian3 velocity) {
        Vector3d forward = velocity.normalized().toVector();
        Vector3d left = up(position).cross(forward);
        if (left.lengthSquared() < 1e-12) {
            // Straight up or down: any level direction will do.
            left = eastNorthUp(position).getColumn(1, new Vector3d()).cross(forward);
        }
        left.normalize();
        return toQuaternion(new Matrix3d(forward, left, forward.cross(left, new Vector3d())));
    }

    private static Matrix3d eastNorthUp(Cartesian3 origin) {
        Vector3d up = up(origin);
        Vector3d east = up.x == 0 && up.y == 0 ? new Vector3d(0, 1, 0) : new Vector3d(-up.y, up.x, 0).normalize();
        return new Matrix3d(east, up.cross(east, new Vector3d()), up);
    }

    /**
     * The normal of the scaled copy of the ellipsoid that passes through the position, which is what CesiumJS means by
     * up. It is the geodetic normal on the surface, and leans from it by 5 microradians at a height of 10 km.
     */
    private static Vector3d up(Cartesian3 position) {
        double stretch = Ellipsoid.WGS84.equatorialRadius() / Ellipsoid.WGS84.polarRadius();
        Vector3d up = position.toVector().mul(1, 1, stretch * stretch);
        return up.lengthSquared() == 0 ? up.set(0, 0, 1) : up.normalize();
    }

    private static Quaternion toQuaternion(Matrix3d axes) {
        return Quaternion.of(new Quaterniond().setFromNormalized(axes).normalize());
    }
}
