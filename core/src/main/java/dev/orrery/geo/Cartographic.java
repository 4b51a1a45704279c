package dev.orrery.geo;

import java.util.Locale;

/** A place by geodetic longitude and latitude, in radians, and height above the ellipsoid, in metres. */
public record Cartographic(double longitude, double latitude, double height) {
    public static Cartographic ofDegrees(double longitude, double latitude, double height) {
        return new Cartographic(Math.toRadians(longitude), Math.toRadians(latitude), height);
    }

    /** The place on WGS84 of an Earth-fixed position. */
    public static Cartographic of(Cartesian3 position) {
        return Ellipsoid.WGS84.toCartographic(position);
    }

    public double longitudeDegrees() {
        return Math.toDegrees(longitude);
    }

    public double latitudeDegrees() {
        return Math.toDegrees(latitude);
    }

    /** The Earth-fixed position of this place on WGS84. */
    public Cartesian3 toCartesian() {
        return Ellipsoid.WGS84.toCartesian(this);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "(%.7f°, %.7f°, %.2f m)", longitudeDegrees(), latitudeDegrees(), height);
    }
}
