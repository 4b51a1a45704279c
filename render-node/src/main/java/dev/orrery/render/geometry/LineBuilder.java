package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.PrimitiveType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Collects lines. Segments that follow one another share a vertex, which is how a renderer knows to join them. */
final class LineBuilder {
    private final List<Cartesian3> points = new ArrayList<>();
    private final IntList indices = new IntList();

    void segment(Cartesian3 from, Cartesian3 to) {
        strip(List.of(from, to));
    }

    void strip(List<Cartesian3> positions) {
        add(Vectors.withoutRepeats(positions, false), false);
    }

    void loop(List<Cartesian3> positions) {
        add(Vectors.withoutRepeats(positions, true), true);
    }

    private void add(List<Cartesian3> positions, boolean closed) {
        if (positions.size() < 2) {
            return;
        }
        int first = points.size();
        Tessellation.requireRoom((long) first + positions.size());
        points.addAll(positions);
        int segments = closed && positions.size() > 2 ? positions.size() : positions.size() - 1;
        for (int i = 0; i < segments; i++) {
            indices.add(first + i);
            indices.add(first + (i + 1) % positions.size());
        }
    }

    Geometry build() {
        return Geometry.wrap(
                PrimitiveType.LINES,
                Map.of(Geometry.POSITION, GeometryAttribute.wrap(3, Vectors.pack(points))),
                indices.toArray());
    }
}
