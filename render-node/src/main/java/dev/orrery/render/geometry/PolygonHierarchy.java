package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The rings of a polygon. They may run either way round, and may end with their first position or not. */
public record PolygonHierarchy(List<Cartesian3> positions, List<List<Cartesian3>> holes) {
    public PolygonHierarchy {
        positions = Require.positions("positions", positions);
        holes = holes.stream().map(hole -> Require.positions("holes", hole)).toList();
    }

    /** The outer ring and then the holes, each prepared, without those left with fewer than three points. */
    <T> List<List<T>> rings(Function<List<Cartesian3>, List<T>> prepare) {
        List<List<T>> rings = new ArrayList<>();
        rings.add(prepare.apply(positions));
        if (rings.get(0).size() < 3) {
            return List.of();
        }
        holes.stream().map(prepare).filter(ring -> ring.size() >= 3).forEach(rings::add);
        return rings;
    }
}
