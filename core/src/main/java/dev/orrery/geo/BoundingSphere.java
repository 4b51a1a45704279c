package dev.orrery.geo;

import java.util.Collection;
import org.joml.Matrix3d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** A sphere that encloses something. The factories give a close fit, though not always the smallest. */
public record BoundingSphere(Cartesian3 center, double radius) {
    public BoundingSphere {
        if (!(radius >= 0)) {
            throw new IllegalArgumentException("A sphere's radius must be zero or more, but is " + radius);
        }
    }

    /** Encloses the points. With none, it is a point at the origin. */
    public static BoundingSphere fromPoints(Collection<Cartesian3> points) {
        double[] coordinates = new double[3 * points.size()];
        int next = 0;
        for (Cartesian3 point : points) {
            coordinates[next++] = point.x();
            coordinates[next++] = point.y();
            coordinates[next++] = point.z();
        }
        return fromVertices(coordinates);
    }

    /** Encloses points that are packed as x, y, z. */
    public static BoundingSphere fromVertices(double[] coordinates) {
        return fromVertices(coordinates, 0, coordinates.length / 3);
    }

    /** Encloses {@code count} of the points that are packed as x, y, z, starting with point number {@code first}. */
    public static BoundingSphere fromVertices(double[] coordinates, int first, int count) {
        if (count == 0) {
            return new BoundingSphere(Cartesian3.ZERO, 0);
        }
        int end = 3 * (first + count);
        Vector3d point = new Vector3d();
        Vector3d least = new Vector3d(Double.POSITIVE_INFINITY);
        Vector3d most = new Vector3d(Double.NEGATIVE_INFINITY);
        for (int i = 3 * first; i < end; i += 3) {
            point.set(coordinates[i], coordinates[i + 1], coordinates[i + 2]);
            least.min(point);
            most.max(point);
        }
        Vector3d middle = least.add(most).mul(0.5);
        double farthestSquared = 0;
        for (int i = 3 * first; i < end; i += 3) {
            farthestSquared = Math.max(
                    farthestSquared, middle.distanceSquared(coordinates[i], coordinates[i + 1], coordinates[i + 2]));
        }
        return new BoundingSphere(Cartesian3.of(middle), Math.sqrt(farthestSquared));
    }

    /** The smallest sphere that encloses both. */
    public BoundingSphere union(BoundingSphere other) {
        double apart = center.distanceTo(other.center);
        if (radius >= apart + other.radius) {
            return this;
        }
        if (other.radius >= apart + radius) {
            return other;
        }
        double joint = (apart + radius + other.radius) / 2;
        return new BoundingSphere(center.lerp(other.center, (joint - radius) / apart), joint);
    }

    /** Encloses the image of this sphere under an affine transform, shear included. */
    public BoundingSphere transform(Matrix4dc transform) {
        // The greatest stretch is the root of the largest eigenvalue of MᵀM, which no row sum of MᵀM falls short of.
        Matrix3d linear = transform.get3x3(new Matrix3d());
        Matrix3d gram = linear.transpose(new Matrix3d()).mul(linear);
        double stretchSquared = 0;
        for (int row = 0; row < 3; row++) {
            stretchSquared = Math.max(
                    stretchSquared,
                    Math.abs(gram.get(0, row)) + Math.abs(gram.get(1, row)) + Math.abs(gram.get(2, row)));
        }
        return new BoundingSphere(
                Cartesian3.of(transform.transformPosition(center.toVector())), radius * Math.sqrt(stretchSquared));
    }

    /** The distance from a point to the nearest part of this sphere: zero from inside. */
    public double distanceTo(Cartesian3 point) {
        return Math.max(0, center.distanceTo(point) - radius);
    }
}
