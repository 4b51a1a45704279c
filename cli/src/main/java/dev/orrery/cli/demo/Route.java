package dev.orrery.cli.demo;

import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Ellipsoid;
import java.util.Arrays;
import java.util.List;
import org.joml.Vector3d;

/** A way over the surface through some places, by great circles. */
final class Route {
    private static final double EARTH_RADIUS = 6_371_000;

    private final Vector3d[] points;
    /** Metres from the start to each point. */
    private final double[] distances;

    Route(List<Cartographic> places) {
        points = places.stream()
                .map(place -> Ellipsoid.WGS84.surfaceNormal(place.toCartesian()).toVector())
                .toArray(Vector3d[]::new);
        distances = new double[points.length];
        for (int i = 1; i < points.length; i++) {
            distances[i] = distances[i - 1] + EARTH_RADIUS * points[i - 1].angle(points[i]);
        }
    }

    double length() {
        return distances[distances.length - 1];
    }

    /** The place some metres along. The lane bows out by the fraction {@code aside} of each leg. */
    Cartographic at(double metres, double aside, double height) {
        int found = Arrays.binarySearch(distances, metres);
        int leg = Math.max(0, Math.min(points.length - 2, found >= 0 ? found : ~found - 1));
        double legLength = distances[leg + 1] - distances[leg];
        double along = metres - distances[leg];
        Vector3d left = points[leg].cross(points[leg + 1], new Vector3d()).normalize();
        Vector3d direction = points[leg]
                .rotateAxis(along / EARTH_RADIUS, left.x, left.y, left.z, new Vector3d())
                .fma(aside * legLength * Math.sin(Math.PI * along / legLength) / EARTH_RADIUS, left)
                .normalize();
        return new Cartographic(Math.atan2(direction.y, direction.x), Math.asin(direction.z), height);
    }
}
