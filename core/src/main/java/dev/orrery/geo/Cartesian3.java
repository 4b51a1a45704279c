package dev.orrery.geo;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/** An immutable point or vector. For heavier algebra, convert to and from JOML. */
public record Cartesian3(double x, double y, double z) {
    public static final Cartesian3 ZERO = new Cartesian3(0, 0, 0);

    /** The Earth-fixed position of a place given on WGS84, with its height in metres. */
    public static Cartesian3 ofDegrees(double longitude, double latitude, double height) {
        return Cartographic.ofDegrees(longitude, latitude, height).toCartesian();
    }

    public static Cartesian3 of(Vector3dc vector) {
        return new Cartesian3(vector.x(), vector.y(), vector.z());
    }

    public Vector3d toVector() {
        return new Vector3d(x, y, z);
    }

    public Cartesian3 plus(Cartesian3 other) {
        return new Cartesian3(x + other.x, y + other.y, z + other.z);
    }

    public Cartesian3 minus(Cartesian3 other) {
        return new Cartesian3(x - other.x, y - other.y, z - other.z);
    }

    public Cartesian3 times(double factor) {
        return new Cartesian3(x * factor, y * factor, z * factor);
    }

    public double dot(Cartesian3 other) {
        return x * other.x + y * other.y + z * other.z;
    }

    public Cartesian3 cross(Cartesian3 other) {
        return new Cartesian3(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    public double magnitude() {
        return Math.sqrt(dot(this));
    }

    public double distanceTo(Cartesian3 other) {
        return minus(other).magnitude();
    }

    /** This direction with length one. The zero vector stays as it is. */
    public Cartesian3 normalized() {
        double length = magnitude();
        return length == 0 ? this : new Cartesian3(x / length, y / length, z / length);
    }

    /** The point that lies the given fraction of the way along the straight line to {@code end}. */
    public Cartesian3 lerp(Cartesian3 end, double fraction) {
        return plus(end.minus(this).times(fraction));
    }
}
