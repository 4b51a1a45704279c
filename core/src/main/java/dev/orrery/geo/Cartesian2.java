package dev.orrery.geo;

/** A point or an offset in a plane. */
public record Cartesian2(double x, double y) {
    public static final Cartesian2 ZERO = new Cartesian2(0, 0);
}
