package dev.orrery.geo;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * An ellipsoid of revolution about the z axis, flattened at the poles. The methods that take a destination allocate
 * nothing, and the destination may be one of their arguments.
 */
public final class Ellipsoid {
    public static final Ellipsoid WGS84 = new Ellipsoid(6378137, 6378137 * (1 - 1 / 298.257223563));

    private static final int MAXIMUM_REFINEMENTS = 16;

    private final double equatorialRadius;
    private final double polarRadius;
    private final double eccentricitySquared;

    private Ellipsoid(double equatorialRadius, double polarRadius) {
        this.equatorialRadius = equatorialRadius;
        this.polarRadius = polarRadius;
        this.eccentricitySquared = 1 - polarRadius * polarRadius / (equatorialRadius * equatorialRadius);
    }

    /** In metres. */
    public double equatorialRadius() {
        return equatorialRadius;
    }

    /** In metres. */
    public double polarRadius() {
        return polarRadius;
    }

    /** Metres from the centre, with +z toward the north pole and +x toward longitude zero. */
    public Cartesian3 toCartesian(Cartographic place) {
        return Cartesian3.of(toCartesian(place.longitude(), place.latitude(), place.height(), new Vector3d()));
    }

    /** The same from radians and metres. It returns the destination. */
    public Vector3d toCartesian(double longitude, double latitude, double height, Vector3d destination) {
        double cosLatitude = Math.cos(latitude);
        destination.set(cosLatitude * Math.cos(longitude), cosLatitude * Math.sin(longitude), Math.sin(latitude));
        return positionAlong(destination, height, destination);
    }

    /** The position at a height above the one point of the surface that has this unit normal. */
    public Vector3d positionAlong(Vector3dc normal, double height, Vector3d destination) {
        double primeVertical = equatorialRadius / Math.sqrt(1 - eccentricitySquared * normal.z() * normal.z());
        double across = primeVertical + height;
        return destination.set(
                normal.x() * across, normal.y() * across, normal.z() * (across - eccentricitySquared * primeVertical));
    }

    /** The longitude is from -π to π, and zero on the axis. */
    public Cartographic toCartographic(Cartesian3 position) {
        Vector3d normal = position.toVector();
        double height = normalAndHeight(normal, normal);
        return new Cartographic(
                Math.atan2(normal.y, normal.x), Math.atan2(normal.z, Math.hypot(normal.x, normal.y)), height);
    }

    /** Which way is up at a position. */
    public Cartesian3 surfaceNormal(Cartesian3 position) {
        Vector3d normal = position.toVector();
        normalAndHeight(normal, normal);
        return Cartesian3.of(normal);
    }

    /**
     * Stores the unit normal of the surface point below a position, and returns the height above that point. Near the
     * centre a position lies on several normals, and one of them is chosen.
     */
    public double normalAndHeight(Vector3dc position, Vector3d normal) {
        double x = position.x();
        double y = position.y();
        double z = position.z();
        double fromAxis = Math.sqrt(x * x + y * y);
        if (fromAxis == 0) {
            normal.set(0, 0, z < 0 ? -1 : 1);
            return Math.abs(z) - polarRadius;
        }
        // Bowring's iteration on the parametric latitude, kept as a sine and cosine to avoid trigonometry.
        double evoluteX = eccentricitySquared * equatorialRadius;
        double evoluteZ = evoluteX * equatorialRadius / polarRadius;
        double cos = polarRadius * fromAxis;
        double sin = equatorialRadius * z;
        double outward = 1;
        double upward = 0;
        double previousSin = Double.NaN;
        for (int i = 0; i < MAXIMUM_REFINEMENTS; i++) {
            double scale = 1 / Math.sqrt(cos * cos + sin * sin);
            cos *= scale;
            sin *= scale;
            outward = Math.abs(fromAxis - evoluteX * cos * cos * cos);
            upward = z + evoluteZ * sin * sin * sin;
            if (outward == 0 && upward == 0) {
                outward = 1;
                break;
            }
            if (Math.abs(sin - previousSin) < 1e-9) {
                break; // convergence is at least quadratic, so this step has reached full precision
            }
            previousSin = sin;
            cos = equatorialRadius * outward;
            sin = polarRadius * upward;
        }
        double scale = 1 / Math.sqrt(outward * outward + upward * upward);
        outward *= scale;
        upward *= scale;
        normal.set(outward * x / fromAxis, outward * y / fromAxis, upward);
        return fromAxis * outward
                + z * upward
                - equatorialRadius * Math.sqrt(1 - eccentricitySquared * upward * upward);
    }
}
