package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Ellipsoid;
import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3d;

/**
 * A position as the unit normal of the WGS84 surface below it, and its height. Normals have no seam at the antimeridian
 * and nothing special at the poles, so shapes that are built from them need no special cases there.
 */
record Place(Cartesian3 up, double height) {
    static final double EARTH_RADIUS = Ellipsoid.WGS84.equatorialRadius();

    static Place of(Cartesian3 position) {
        Vector3d normal = position.toVector();
        double height = Ellipsoid.WGS84.normalAndHeight(normal, normal);
        return new Place(Cartesian3.of(normal), height);
    }

    /** The places of the positions, without those that lie straight above or below the one before. */
    static List<Place> distinct(List<Cartesian3> positions, boolean ring) {
        List<Place> kept = new ArrayList<>(positions.size());
        for (Cartesian3 position : positions) {
            Place place = of(position);
            if (kept.isEmpty() || !place.isAbove(kept.get(kept.size() - 1))) {
                kept.add(place);
            }
        }
        if (ring && kept.size() > 1 && kept.get(0).isAbove(kept.get(kept.size() - 1))) {
            kept.remove(kept.size() - 1);
        }
        return kept;
    }

    static Cartesian3 up(double longitude, double latitude) {
        Cartesian2 around = Vectors.onCircle(longitude / (2 * Math.PI));
        Cartesian2 tilt = Vectors.onCircle(latitude / (2 * Math.PI));
        return new Cartesian3(tilt.x() * around.x(), tilt.x() * around.y(), tilt.y());
    }

    /** The level direction to the east of a normal. At a pole it is +y. */
    static Cartesian3 east(Cartesian3 up) {
        return Math.hypot(up.x(), up.y()) < 1e-14
                ? Vectors.UNIT_Y
                : Vectors.UNIT_Z.cross(up).normalized();
    }

    Cartesian3 position() {
        return at(height);
    }

    /** The position at another height on the same vertical. */
    Cartesian3 at(double otherHeight) {
        Vector3d position = up.toVector();
        return Cartesian3.of(Ellipsoid.WGS84.positionAlong(position, otherHeight, position));
    }

    Place withHeight(double otherHeight) {
        return new Place(up, otherHeight);
    }

    /** The angle at the Earth's centre, near enough, from here to there. */
    double angleTo(Place other) {
        return Vectors.angle(up, other.up);
    }

    /** Whether both lie on one vertical, to a few micrometres. */
    boolean isAbove(Place other) {
        return up.distanceTo(other.up) < 1e-12;
    }

    double longitude() {
        return Math.atan2(up.y(), up.x());
    }

    double latitude() {
        return Math.atan2(up.z(), Math.hypot(up.x(), up.y()));
    }
}
