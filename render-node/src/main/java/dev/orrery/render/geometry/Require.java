package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import java.util.List;

/** Checks of the arguments of shapes, with messages that name the argument. */
final class Require {
    /** A million times the distance to the Moon; the squares of such lengths still fit in a float. */
    private static final double LARGEST = 4e14;

    private Require() {}

    static void finite(String name, double value) {
        if (!(Math.abs(value) <= LARGEST)) {
            throw new IllegalArgumentException(name + " must lie within ±" + LARGEST + ", but is " + value);
        }
    }

    static void finite(String name, Cartesian3 value) {
        finite(name, value.x());
        finite(name, value.y());
        finite(name, value.z());
    }

    static void notNegative(String name, double value) {
        finite(name, value);
        if (value < 0) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + value);
        }
    }

    static void notNegative(String name, Cartesian3 value) {
        notNegative(name, value.x());
        notNegative(name, value.y());
        notNegative(name, value.z());
    }

    static void positive(String name, double value) {
        finite(name, value);
        if (value <= 0) {
            throw new IllegalArgumentException(name + " must be greater than zero, but is " + value);
        }
    }

    /** An immutable copy of positions that are all finite. */
    static List<Cartesian3> positions(String name, List<Cartesian3> positions) {
        positions.forEach(position -> finite(name, position));
        return List.copyOf(positions);
    }
}
