package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import java.util.ArrayList;
import java.util.List;

/** Small pieces of vector algebra that the shapes share. */
final class Vectors {
    static final Cartesian3 UNIT_X = new Cartesian3(1, 0, 0);
    static final Cartesian3 UNIT_Y = new Cartesian3(0, 1, 0);
    static final Cartesian3 UNIT_Z = new Cartesian3(0, 0, 1);

    private static final double SAME_PLACE_METRES = 1e-7;

    private Vectors() {}

    static Cartesian3 unitOr(Cartesian3 vector, Cartesian3 fallback) {
        return vector.magnitude() > 0 ? vector.normalized() : fallback;
    }

    /** The angle between two vectors, precise near 0 and π too. */
    static double angle(Cartesian3 a, Cartesian3 b) {
        return Math.atan2(a.cross(b).magnitude(), a.dot(b));
    }

    /** The unit vector at an angle from the unit vector {@code from}, toward its perpendicular {@code toward}. */
    static Cartesian3 turn(Cartesian3 from, Cartesian3 toward, double angle) {
        return from.times(Math.cos(angle)).plus(toward.times(Math.sin(angle)));
    }

    /** The point of the unit circle at a fraction of a turn: exact at each quarter, so that seams close. */
    static Cartesian2 onCircle(double turns) {
        double quarters = Math.rint(4 * turns);
        double rest = (4 * turns - quarters) * Math.PI / 2;
        double cos = Math.cos(rest);
        double sin = Math.sin(rest);
        return switch (Math.floorMod((long) quarters, 4)) {
            case 0 -> new Cartesian2(cos, sin);
            case 1 -> new Cartesian2(-sin, cos);
            case 2 -> new Cartesian2(-cos, -sin);
            default -> new Cartesian2(sin, -cos);
        };
    }

    /** Twice the vector area of a ring, which points to the side from which the ring runs anticlockwise. */
    static Cartesian3 area(List<Cartesian3> ring) {
        Cartesian3 sum = Cartesian3.ZERO;
        for (int i = 2; i < ring.size(); i++) {
            sum = sum.plus(ring.get(i - 1).minus(ring.get(0)).cross(ring.get(i).minus(ring.get(0))));
        }
        return sum;
    }

    static boolean samePlace(Cartesian3 a, Cartesian3 b) {
        return a.distanceTo(b) < SAME_PLACE_METRES;
    }

    /** Drops each position that repeats the one before it; in a ring, also a last one that repeats the first. */
    static List<Cartesian3> withoutRepeats(List<Cartesian3> positions, boolean ring) {
        List<Cartesian3> kept = new ArrayList<>(positions.size());
        for (Cartesian3 position : positions) {
            if (kept.isEmpty() || !samePlace(position, kept.get(kept.size() - 1))) {
                kept.add(position);
            }
        }
        if (ring && kept.size() > 1 && samePlace(kept.get(0), kept.get(kept.size() - 1))) {
            kept.remove(kept.size() - 1);
        }
        return kept;
    }

    static double[] pack(List<Cartesian3> points) {
        double[] packed = new double[3 * points.size()];
        for (int i = 0; i < points.size(); i++) {
            packed[3 * i] = points.get(i).x();
            packed[3 * i + 1] = points.get(i).y();
            packed[3 * i + 2] = points.get(i).z();
        }
        return packed;
    }
}
