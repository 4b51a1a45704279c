package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.ArcType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An upright fence along geodesics. Its front is on the right of travel. A texture's s runs along it, and t upward.
 *
 * @param minimumHeights the height of the foot at each position; if empty, the ellipsoid
 * @param maximumHeights the height of the top at each position; if empty, that of the position
 */
public record WallGeometry(
        List<Cartesian3> positions, List<Double> minimumHeights, List<Double> maximumHeights, double granularity)
        implements Shape {
    public WallGeometry {
        positions = Require.positions("positions", positions);
        minimumHeights = heights("minimumHeights", minimumHeights, positions.size());
        maximumHeights = heights("maximumHeights", maximumHeights, positions.size());
        Require.positive("granularity", granularity);
    }

    /** A wall from the ellipsoid up to the positions. */
    public static WallGeometry of(List<Cartesian3> positions) {
        return new WallGeometry(positions, List.of(), List.of(), Tessellation.DEFAULT_GRANULARITY);
    }

    /** A wall between the same two heights all along. */
    public static WallGeometry of(List<Cartesian3> positions, double minimumHeight, double maximumHeight) {
        return new WallGeometry(
                positions,
                Collections.nCopies(positions.size(), minimumHeight),
                Collections.nCopies(positions.size(), maximumHeight),
                Tessellation.DEFAULT_GRANULARITY);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        List<List<Post>> panels = panels();
        double length = panels.stream().mapToDouble(WallGeometry::span).sum();
        double start = 0;
        for (List<Post> panel : panels) {
            int first = mesh.vertexCount();
            int steps = panel.size() - 1;
            for (int i = 0; i <= steps; i++) {
                Post post = panel.get(i);
                Cartesian3 ahead = panel.get(Math.min(i + 1, steps)).top.up();
                Cartesian3 behind = panel.get(Math.max(i - 1, 0)).top.up();
                Cartesian3 normal = ahead.minus(behind).cross(post.top.up());
                double s = (start + span(panel) * i / steps) / length;
                mesh.vertex(post.foot(), normal, s, 0);
                mesh.vertex(post.top.position(), normal, s, 1);
            }
            mesh.grid(
                    first,
                    panel.size(),
                    2,
                    panel.get(0).isUpright() && panel.get(steps).isUpright());
            start += span(panel);
        }
        return mesh.build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            LineBuilder lines = new LineBuilder();
            List<List<Post>> panels = panels();
            List<Post> all = panels.stream().flatMap(List::stream).toList();
            lines.strip(all.stream().map(Post::foot).toList());
            lines.strip(all.stream().map(post -> post.top.position()).toList());
            Stream.concat(all.stream().limit(1), panels.stream().map(panel -> panel.get(panel.size() - 1)))
                    .forEach(post -> lines.segment(post.foot(), post.top.position()));
            return lines.build();
        };
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    private record Post(Place top, double footHeight) {
        Cartesian3 foot() {
            return top.at(footHeight);
        }

        boolean isUpright() {
            return top.height() >= footHeight;
        }
    }

    /** The posts from each position to the next, both included. */
    private List<List<Post>> panels() {
        List<Place> tops =
                IntStream.range(0, positions.size()).mapToObj(this::top).toList();
        double step = Arc.granularity(tops, ArcType.GEODESIC, granularity, Tessellation.MAXIMUM_LINE_STEPS);
        List<List<Post>> panels = new ArrayList<>();
        for (int i = 1; i < tops.size(); i++) {
            if (tops.get(i).isAbove(tops.get(i - 1))) {
                continue;
            }
            List<Place> way = Arc.divide(tops.get(i - 1), tops.get(i), ArcType.GEODESIC, step);
            List<Post> panel = new ArrayList<>();
            for (Place place : way) {
                panel.add(new Post(place, foot(i - 1) + (foot(i) - foot(i - 1)) * panel.size() / way.size()));
            }
            panel.add(new Post(tops.get(i), foot(i)));
            panels.add(panel);
        }
        return panels;
    }

    private Place top(int index) {
        Place place = Place.of(positions.get(index));
        return maximumHeights.isEmpty() ? place : place.withHeight(maximumHeights.get(index));
    }

    private double foot(int index) {
        return minimumHeights.isEmpty() ? 0 : minimumHeights.get(index);
    }

    private static double span(List<Post> panel) {
        return panel.get(0).top.angleTo(panel.get(panel.size() - 1).top);
    }

    private static List<Double> heights(String name, List<Double> heights, int count) {
        if (!heights.isEmpty() && heights.size() != count) {
            throw new IllegalArgumentException(
                    name + " must have one height for each of the " + count + " positions, but has " + heights.size());
        }
        heights.forEach(height -> Require.finite(name, height));
        return List.copyOf(heights);
    }
}
