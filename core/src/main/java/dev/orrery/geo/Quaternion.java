package dev.orrery.geo;

import org.joml.Quaterniond;
import org.joml.Quaterniondc;
import org.joml.Vector3d;

/** An immutable rotation. For heavier algebra, convert to and from JOML. */
public record Quaternion(double x, double y, double z, double w) {
    public static final Quaternion IDENTITY = new Quaternion(0, 0, 0, 1);

    public static Quaternion of(Quaterniondc rotation) {
        return new Quaternion(rotation.x(), rotation.y(), rotation.z(), rotation.w());
    }

    public Quaterniond toQuaterniond() {
        return new Quaterniond(x, y, z, w);
    }

    /** The opposite rotation. */
    public Quaternion conjugate() {
        return new Quaternion(-x, -y, -z, w);
    }

    /** Turns a vector by this rotation. */
    public Cartesian3 rotate(Cartesian3 vector) {
        return Cartesian3.of(toQuaterniond().transform(vector.toVector()));
    }

    /** The angle of the smallest turn from this unit quaternion to another, from 0 to π. */
    public double angleTo(Quaternion other) {
        Quaterniond turn = other.toQuaterniond().mul(-x, -y, -z, w);
        return 2 * Math.atan2(Vector3d.length(turn.x, turn.y, turn.z), Math.abs(turn.w));
    }
}
