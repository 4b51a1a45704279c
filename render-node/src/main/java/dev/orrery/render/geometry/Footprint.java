package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A triangulated patch of the ellipsoid, from which every surface shape is made: as it is when flat, or with a second
 * face and walls along its boundary when extruded. The walls follow the triangles' own edges, so the solid is closed.
 */
final class Footprint {
    /** Walls that meet at less than about 30° are shaded as one curved surface. */
    private static final double SMOOTH_COSINE = 0.866;

    private final List<Place> places = new ArrayList<>();
    private final List<Cartesian2> st = new ArrayList<>();
    private final IntList triangles = new IntList();

    private record Edge(int from, int to) {}

    int size() {
        return places.size();
    }

    void add(Place place, Cartesian2 texture) {
        Tessellation.requireRoom(places.size() + 1L);
        places.add(place);
        st.add(texture);
    }

    /** Corners run anticlockwise as seen from above. */
    void triangle(int a, int b, int c) {
        Place first = places.get(a);
        if (!first.isAbove(places.get(b))
                && !first.isAbove(places.get(c))
                && !places.get(b).isAbove(places.get(c))) {
            triangles.add(a, b, c);
        }
    }

    /** Joins places that were added row by row, with columns advancing to the right and rows ahead. */
    void grid(int first, int rows, int columns) {
        for (int row = 0; row + 1 < rows; row++) {
            for (int column = 0; column + 1 < columns; column++) {
                int corner = first + row * columns + column;
                triangle(corner, corner + 1, corner + columns + 1);
                triangle(corner, corner + columns + 1, corner + columns);
            }
        }
    }

    /** Adds the shape at its places' own heights, and if the options extrude it, its other face and walls. */
    MeshBuilder addTo(MeshBuilder mesh, SurfaceOptions options) {
        if (options.isExtruded()) {
            addSolid(mesh, options.otherHeight(), true, true);
        } else {
            addFace(mesh, Place::height, false);
        }
        return mesh;
    }

    /** Adds the solid between the places' own heights and another. */
    void addSolid(MeshBuilder mesh, double extrudedHeight, boolean closeTop, boolean closeBottom) {
        ToDoubleFunction<Place> top = place -> Math.max(place.height(), extrudedHeight);
        ToDoubleFunction<Place> bottom = place -> Math.min(place.height(), extrudedHeight);
        if (closeTop) {
            addFace(mesh, top, false);
        }
        if (closeBottom) {
            addFace(mesh, bottom, true);
        }
        addWalls(mesh, bottom, top);
    }

    private void addFace(MeshBuilder mesh, ToDoubleFunction<Place> height, boolean downward) {
        List<Cartesian3> positions = places.stream()
                .map(place -> place.at(height.applyAsDouble(place)))
                .toList();
        boolean level = places.stream().mapToDouble(height).distinct().limit(2).count() < 2;
        Cartesian3[] normals = level ? places.stream().map(Place::up).toArray(Cartesian3[]::new) : slopes(positions);
        int first = mesh.vertexCount();
        for (int i = 0; i < places.size(); i++) {
            vertex(mesh, i, positions.get(i), downward ? normals[i].times(-1) : normals[i]);
        }
        for (int i = 0; i < triangles.size(); i += 3) {
            mesh.triangle(
                    first + triangles.get(i),
                    first + triangles.get(downward ? i + 2 : i + 1),
                    first + triangles.get(downward ? i + 1 : i + 2));
        }
    }

    private Cartesian3[] slopes(List<Cartesian3> positions) {
        Cartesian3[] sums = new Cartesian3[positions.size()];
        Arrays.fill(sums, Cartesian3.ZERO);
        for (int i = 0; i < triangles.size(); i += 3) {
            Cartesian3 area = Vectors.area(List.of(
                    positions.get(triangles.get(i)),
                    positions.get(triangles.get(i + 1)),
                    positions.get(triangles.get(i + 2))));
            for (int corner = i; corner < i + 3; corner++) {
                sums[triangles.get(corner)] = sums[triangles.get(corner)].plus(area);
            }
        }
        return sums;
    }

    private void addWalls(MeshBuilder mesh, ToDoubleFunction<Place> bottom, ToDoubleFunction<Place> top) {
        int[] welded = weld();
        Collection<Edge> boundary = boundary(welded);
        Map<Integer, Cartesian3> arriving = new HashMap<>();
        Map<Integer, Cartesian3> leaving = new HashMap<>();
        for (Edge edge : boundary) {
            leaving.put(welded[edge.from], outward(edge));
            arriving.put(welded[edge.to], outward(edge));
        }
        for (Edge edge : boundary) {
            Cartesian3 own = outward(edge);
            Cartesian3 atStart = smooth(own, arriving.getOrDefault(welded[edge.from], own));
            Cartesian3 atEnd = smooth(own, leaving.getOrDefault(welded[edge.to], own));
            Place from = places.get(edge.from);
            Place to = places.get(edge.to);
            mesh.quad(
                    vertex(mesh, edge.from, from.at(bottom.applyAsDouble(from)), atStart),
                    vertex(mesh, edge.to, to.at(bottom.applyAsDouble(to)), atEnd),
                    vertex(mesh, edge.to, to.at(top.applyAsDouble(to)), atEnd),
                    vertex(mesh, edge.from, from.at(top.applyAsDouble(from)), atStart));
        }
    }

    /** For each place, the first one in the same spot. Seams and pivots repeat a spot with other texture coordinates. */
    private int[] weld() {
        Map<Cartesian3, Integer> firsts = new HashMap<>();
        int[] welded = new int[places.size()];
        for (int i = 0; i < welded.length; i++) {
            // Adding zero turns -0.0 into 0.0, which a record's equality tells apart.
            firsts.putIfAbsent(places.get(i).up().plus(Cartesian3.ZERO), i);
            welded[i] = firsts.getOrDefault(places.get(i).up().plus(Cartesian3.ZERO), i);
        }
        return welded;
    }

    /** The edges that have a triangle on their left only. */
    private Collection<Edge> boundary(int[] welded) {
        Map<Edge, Edge> unpaired = new LinkedHashMap<>();
        for (int i = 0; i < triangles.size(); i++) {
            Edge edge = new Edge(triangles.get(i), triangles.get(i % 3 == 2 ? i - 2 : i + 1));
            if (unpaired.remove(new Edge(welded[edge.to], welded[edge.from])) == null) {
                unpaired.put(new Edge(welded[edge.from], welded[edge.to]), edge);
            }
        }
        return unpaired.values();
    }

    private Cartesian3 outward(Edge edge) {
        Cartesian3 from = places.get(edge.from).up();
        return places.get(edge.to).up().minus(from).cross(from).normalized();
    }

    private static Cartesian3 smooth(Cartesian3 own, Cartesian3 neighbour) {
        return own.dot(neighbour) > SMOOTH_COSINE ? own.plus(neighbour) : own;
    }

    private int vertex(MeshBuilder mesh, int place, Cartesian3 position, Cartesian3 normal) {
        return mesh.vertex(position, normal, st.get(place).x(), st.get(place).y());
    }
}
