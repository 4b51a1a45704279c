package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.Color;
import java.util.ArrayList;
import java.util.List;

/**
 * A line through positions. Its mesh is made of lines, which a primitive widens on the screen. A texture's s runs from 0
 * to 1 in proportion to length.
 *
 * @param colors empty, or a colour for each position, blended between them
 */
public record PolylineGeometry(List<Cartesian3> positions, ArcType arcType, double granularity, List<Color> colors)
        implements GeometrySource {
    public PolylineGeometry {
        positions = Require.positions("positions", positions);
        Require.positive("granularity", granularity);
        colors = List.copyOf(colors);
        if (!colors.isEmpty() && colors.size() != positions.size()) {
            throw new IllegalArgumentException("colors must have one colour for each of the " + positions.size()
                    + " positions, but has " + colors.size());
        }
    }

    /** A line that takes the shortest way over the surface. */
    public static PolylineGeometry of(List<Cartesian3> positions) {
        return new PolylineGeometry(positions, ArcType.GEODESIC, Tessellation.DEFAULT_GRANULARITY, List.of());
    }

    public PolylineGeometry withArcType(ArcType type) {
        return new PolylineGeometry(positions, type, granularity, colors);
    }

    public PolylineGeometry withColors(List<Color> perPosition) {
        return new PolylineGeometry(positions, arcType, granularity, perPosition);
    }

    /** A point of the divided line, which lies a fraction of the way from one position to the next. */
    private record Point(Cartesian3 position, int after, double fraction) {}

    @Override
    public Geometry createGeometry(VertexFormat format) {
        List<Point> points = points();
        LineBuilder lines = new LineBuilder();
        lines.strip(points.stream().map(Point::position).toList());
        Geometry line = lines.build();
        if (line.vertexCount() == 0) {
            return line;
        }
        if (format.st()) {
            line = line.withAttribute(Geometry.ST, st(points));
        }
        return colors.isEmpty() ? line : line.withAttribute(Geometry.COLOR, blend(points));
    }

    private List<Point> points() {
        List<Place> places = arcType == ArcType.NONE
                ? List.of()
                : positions.stream().map(Place::of).toList();
        double step = Arc.granularity(places, arcType, granularity, Tessellation.MAXIMUM_LINE_STEPS);
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < positions.size(); i++) {
            append(points, new Point(positions.get(i), i, 0));
            if (i + 1 < places.size()) {
                List<Place> way = Arc.divide(places.get(i), places.get(i + 1), arcType, step);
                for (int j = 1; j < way.size(); j++) {
                    append(points, new Point(way.get(j).position(), i, (double) j / way.size()));
                }
            }
        }
        return points;
    }

    private static void append(List<Point> points, Point point) {
        if (points.isEmpty() || !Vectors.samePlace(point.position, points.get(points.size() - 1).position)) {
            points.add(point);
        }
    }

    private static GeometryAttribute st(List<Point> points) {
        double[] distances = new double[points.size()];
        for (int i = 1; i < distances.length; i++) {
            distances[i] = distances[i - 1] + points.get(i).position.distanceTo(points.get(i - 1).position);
        }
        float[] st = new float[2 * distances.length];
        for (int i = 0; i < distances.length; i++) {
            st[2 * i] = (float) (distances[i] / distances[distances.length - 1]);
        }
        return GeometryAttribute.wrap(2, st);
    }

    private GeometryAttribute blend(List<Point> points) {
        List<Color> blended = new ArrayList<>();
        for (Point point : points) {
            Color from = colors.get(point.after);
            Color to = colors.get(Math.min(point.after + 1, colors.size() - 1));
            double share = point.fraction;
            blended.add(new Color(
                    from.red() + share * (to.red() - from.red()),
                    from.green() + share * (to.green() - from.green()),
                    from.blue() + share * (to.blue() - from.blue()),
                    from.alpha() + share * (to.alpha() - from.alpha())));
        }
        return GeometryAttribute.ofColors(blended);
    }
}
