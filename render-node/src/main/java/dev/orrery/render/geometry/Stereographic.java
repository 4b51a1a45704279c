package dev.orrery.render.geometry;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import java.util.List;

/** A conformal map of surface normals, which shows the whole globe but the point opposite its centre. */
record Stereographic(Cartesian3 center, Cartesian3 east, Cartesian3 north) {
    /** Centred on the smaller of the two regions that the ring bounds. */
    static Stereographic around(List<Place> ring) {
        List<Cartesian3> normals = ring.stream().map(Place::up).toList();
        Cartesian3 middle = Vectors.unitOr(BoundingSphere.fromPoints(normals).center(), Vectors.UNIT_Z);
        Cartesian3 center = middle;
        if (normals.stream().anyMatch(normal -> normal.dot(middle) < 0.1)) {
            // Too wide for its middle to mean much. Its vector area points at one side or the other.
            center = Vectors.unitOr(Vectors.area(normals), middle);
            if (areaAround(center, normals) > 2 * Math.PI) {
                center = center.times(-1);
            }
        }
        Cartesian3 east = Place.east(center);
        return new Stereographic(center, east, center.cross(east));
    }

    /** The solid angle of that side of the ring which does not hold the point opposite to {@code center}. */
    private static double areaAround(Cartesian3 center, List<Cartesian3> ring) {
        double sum = 0;
        for (int i = 0; i < ring.size(); i++) {
            Cartesian3 a = ring.get(i);
            Cartesian3 b = ring.get((i + 1) % ring.size());
            sum += 2 * Math.atan2(center.dot(a.cross(b)), 1 + center.dot(a) + center.dot(b) + a.dot(b));
        }
        return Math.abs(sum);
    }

    Cartesian2 project(Place place) {
        double scale = 1 / Math.max(1 + place.up().dot(center), 1e-9);
        return new Cartesian2(place.up().dot(east) * scale, place.up().dot(north) * scale);
    }

    Cartesian3 normalAt(Cartesian2 point) {
        double squared = point.x() * point.x() + point.y() * point.y();
        return center.times(1 - squared)
                .plus(east.times(2 * point.x()))
                .plus(north.times(2 * point.y()))
                .normalized();
    }
}
