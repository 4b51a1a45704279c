package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Ellipsoid;
import dev.orrery.graphics.ArcType;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The way over the surface from one place to another, with the height changing evenly. */
final class Arc {
    private static final double AXIS_RATIO = Ellipsoid.WGS84.polarRadius() / Ellipsoid.WGS84.equatorialRadius();
    private static final double FLATTENING = 1 - AXIS_RATIO;
    private static final double ECCENTRICITY = Math.sqrt(1 - AXIS_RATIO * AXIS_RATIO);
    private static final int GEODESIC_REFINEMENTS = 4;

    private final Place from;
    private final Place to;
    private final DoubleFunction<Cartesian3> upAt;

    Arc(Place from, Place to, ArcType type) {
        this.from = from;
        this.to = to;
        upAt = type == ArcType.RHUMB ? rhumb(from, to) : geodesic(from, to);
    }

    Place at(double fraction) {
        if (fraction == 0 || fraction == 1) {
            return fraction == 0 ? from : to;
        }
        return new Place(upAt.apply(fraction), from.height() + fraction * (to.height() - from.height()));
    }

    /** The level unit vector along the way. */
    Cartesian3 directionAt(double fraction) {
        // At least a few hundred metres apart, or rounding would swamp the difference.
        double reach = Math.max(1e-4, 3e-5 / from.angleTo(to));
        Cartesian3 up = at(fraction).up();
        Cartesian3 chord = new Place(upAt.apply(fraction + reach), 0)
                .position()
                .minus(new Place(upAt.apply(fraction - reach), 0).position());
        return Vectors.unitOr(chord.minus(up.times(chord.dot(up))), Place.east(up));
    }

    /** The angle that the way spans. For a rhumb line it is an upper bound. */
    static double span(Place from, Place to, ArcType type) {
        return type == ArcType.RHUMB
                ? Math.hypot(eastward(from, to), to.latitude() - from.latitude())
                : from.angleTo(to);
    }

    /** The places from {@code from}, included, to {@code to}, left out, no farther apart than the granularity. */
    static List<Place> divide(Place from, Place to, ArcType type, double granularity) {
        int steps = Tessellation.steps(span(from, to, type), granularity, Tessellation.MAXIMUM_LINE_STEPS);
        if (steps == 1) {
            return List.of(from);
        }
        Arc arc = new Arc(from, to, type);
        return IntStream.range(0, steps)
                .mapToObj(i -> arc.at((double) i / steps))
                .toList();
    }

    /** The granularity to use for a line, so that it gains no more than {@code maximumSteps} points in all. */
    static double granularity(List<Place> line, ArcType type, double wanted, int maximumSteps) {
        double total = 0;
        for (int i = 1; i < line.size(); i++) {
            total += span(line.get(i - 1), line.get(i), type);
        }
        return Tessellation.granularity(wanted, total, maximumSteps);
    }

    /**
     * On Bessel's auxiliary sphere a geodesic is a great circle, while true longitude lags behind the sphere's by
     * flattening × sin(azimuth at the equator) × arc. That first-order term is good to some tens of metres across an
     * ocean, where a plain great circle is kilometres off.
     */
    private static DoubleFunction<Cartesian3> geodesic(Place from, Place to) {
        Cartesian3 start = stretch(from.up(), AXIS_RATIO);
        Cartesian3 end = stretch(to.up(), AXIS_RATIO);
        double lag = 0;
        for (int i = 0; i < GEODESIC_REFINEMENTS; i++) {
            Cartesian3 shifted = aboutAxis(end, lag);
            lag = FLATTENING * start.cross(shifted).normalized().z() * Vectors.angle(start, shifted);
        }
        double totalLag = lag;
        Cartesian3 target = aboutAxis(end, totalLag);
        double angle = Vectors.angle(start, target);
        Cartesian3 toward = Vectors.unitOr(start.cross(target).cross(start), start.cross(Place.east(start)));
        return fraction ->
                stretch(aboutAxis(Vectors.turn(start, toward, fraction * angle), -fraction * totalLag), 1 / AXIS_RATIO);
    }

    /** Longitude changes in proportion to isometric latitude. To or from a pole, the way is a meridian. */
    private static DoubleFunction<Cartesian3> rhumb(Place from, Place to) {
        if (isPole(from) || isPole(to)) {
            return geodesic(from, to);
        }
        double start = isometric(from.latitude());
        double rise = isometric(to.latitude()) - start;
        double eastward = eastward(from, to);
        return fraction -> {
            double latitude = from.latitude() + fraction * (to.latitude() - from.latitude());
            double share = Math.abs(rise) < 1e-8 ? fraction : (isometric(latitude) - start) / rise;
            return Place.up(from.longitude() + share * eastward, latitude);
        };
    }

    private static boolean isPole(Place place) {
        return Math.hypot(place.up().x(), place.up().y()) < 1e-7;
    }

    private static double eastward(Place from, Place to) {
        return Math.IEEEremainder(to.longitude() - from.longitude(), 2 * Math.PI);
    }

    private static double isometric(double latitude) {
        double sin = ECCENTRICITY * Math.sin(latitude);
        return Math.log(Math.tan(Math.PI / 4 + latitude / 2)) - ECCENTRICITY / 2 * Math.log((1 + sin) / (1 - sin));
    }

    private static Cartesian3 stretch(Cartesian3 unit, double alongAxis) {
        return new Cartesian3(unit.x(), unit.y(), unit.z() * alongAxis).normalized();
    }

    private static Cartesian3 aboutAxis(Cartesian3 vector, double angle) {
        return Cartesian3.of(vector.toVector().rotateZ(angle));
    }
}
