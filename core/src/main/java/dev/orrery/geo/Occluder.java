package dev.orrery.geo;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * What an opaque sphere hides from a camera: its own inside, and all that lies behind its horizon. A camera inside the
 * sphere has no horizon, and nothing is hidden from it. Immutable, and the tests of visibility allocate nothing.
 */
public final class Occluder {
    private static final int RECTANGLE_EDGE_STEPS = 16;

    private final Cartesian3 center;
    private final double radius;
    private final Cartesian3 camera;
    private final Cartesian3 axis;
    private final boolean hasHorizon;
    private final double horizonDistance;
    private final double sinHalfAngle;
    private final double cosHalfAngle;

    /** The sphere is what hides things from the camera, such as the Earth. */
    public Occluder(BoundingSphere sphere, Cartesian3 camera) {
        this.center = sphere.center();
        this.radius = sphere.radius();
        this.camera = camera;
        double distance = center.distanceTo(camera);
        axis = center.minus(camera).normalized();
        hasHorizon = distance > radius;
        horizonDistance = Math.sqrt((distance - radius) * (distance + radius));
        sinHalfAngle = radius / distance;
        cosHalfAngle = horizonDistance / distance;
    }

    public boolean isPointVisible(Cartesian3 point) {
        return isPointVisible(point.x(), point.y(), point.z());
    }

    public boolean isPointVisible(double x, double y, double z) {
        return clearance(x, y, z) >= 0;
    }

    /** Whether any part of the sphere can be seen. */
    public boolean isBoundingSphereVisible(BoundingSphere occludee) {
        return visibility(occludee) != Visibility.NONE;
    }

    /** How much of a sphere can be seen. */
    public Visibility visibility(BoundingSphere occludee) {
        Cartesian3 middle = occludee.center();
        double clearance = clearance(middle.x(), middle.y(), middle.z());
        if (clearance >= occludee.radius()) {
            return Visibility.FULL;
        }
        return clearance <= -occludee.radius() ? Visibility.NONE : Visibility.PARTIAL;
    }

    /** The signed distance from the hidden region, which is convex: a cone from the camera, capped by the sphere. */
    private double clearance(double x, double y, double z) {
        if (!hasHorizon) {
            return Double.POSITIVE_INFINITY;
        }
        double dx = x - camera.x();
        double dy = y - camera.y();
        double dz = z - camera.z();
        double along = dx * axis.x() + dy * axis.y() + dz * axis.z();
        double aside = length(dx - along * axis.x(), dy - along * axis.y(), dz - along * axis.z());
        if (along * cosHalfAngle + aside * sinHalfAngle >= horizonDistance) {
            return aside * cosHalfAngle - along * sinHalfAngle;
        }
        return length(x - center.x(), y - center.y(), z - center.z()) - radius;
    }

    private static double length(double x, double y, double z) {
        return Math.sqrt(x * x + y * y + z * z);
    }

    /**
     * One point that stands for many: from wherever it is hidden, all the positions are hidden too. It lies on the ray
     * from the occluder's centre through {@code toward}, usually the middle of the positions.
     *
     * @return empty if the positions are so high or so far apart that no such point exists
     */
    public static Optional<Cartesian3> occludeePoint(
            BoundingSphere occluder, Cartesian3 toward, Collection<Cartesian3> positions) {
        Cartesian3 direction = toward.minus(occluder.center()).normalized();
        if (positions.isEmpty() || direction.magnitude() == 0) {
            return Optional.empty();
        }
        // Each position can be seen from a cap of the sphere; the point's own cap must cover them all.
        double widest = 0;
        for (Cartesian3 position : positions) {
            Cartesian3 offset = position.minus(occluder.center());
            double offAxis = Math.atan2(offset.cross(direction).magnitude(), offset.dot(direction));
            widest = Math.max(widest, offAxis + Math.acos(Math.min(1, occluder.radius() / offset.magnitude())));
        }
        return widest < Math.PI / 2
                ? Optional.of(occluder.center().plus(direction.times(occluder.radius() / Math.cos(widest))))
                : Optional.empty();
    }

    /** The occludee point of a rectangle on an ellipsoid's surface, for the largest sphere inside that ellipsoid. */
    public static Optional<Cartesian3> occludeePoint(Rectangle rectangle, Ellipsoid ellipsoid) {
        List<Cartesian3> samples = new ArrayList<>();
        for (int row = 0; row <= RECTANGLE_EDGE_STEPS; row++) {
            for (int column = 0; column <= RECTANGLE_EDGE_STEPS; column++) {
                samples.add(ellipsoid.toCartesian(new Cartographic(
                        rectangle.west() + rectangle.width() * column / RECTANGLE_EDGE_STEPS,
                        rectangle.south() + rectangle.height() * row / RECTANGLE_EDGE_STEPS,
                        0)));
            }
        }
        Cartesian3 middle = samples.get(samples.size() / 2);
        return occludeePoint(new BoundingSphere(Cartesian3.ZERO, ellipsoid.polarRadius()), middle, samples);
    }
}
