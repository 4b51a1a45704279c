package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.render.PrimitiveType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures of meshes, worked out independently of the code that makes them. */
final class Meshes {
    private Meshes() {}

    static List<Cartesian3> degrees(double height, double... longitudesAndLatitudes) {
        return IntStream.range(0, longitudesAndLatitudes.length / 2)
                .mapToObj(i ->
                        Cartesian3.ofDegrees(longitudesAndLatitudes[2 * i], longitudesAndLatitudes[2 * i + 1], height))
                .toList();
    }

    static Geometry triangles(double[] positions, int... indices) {
        return Geometry.of(
                PrimitiveType.TRIANGLES, Map.of(Geometry.POSITION, GeometryAttribute.ofDoubles(3, positions)), indices);
    }

    static List<Cartesian3> vectors(Geometry mesh, String name) {
        return IntStream.range(0, mesh.vertexCount())
                .mapToObj(mesh.attribute(name)::vector)
                .toList();
    }

    static List<Cartographic> places(Geometry mesh) {
        return vectors(mesh, Geometry.POSITION).stream().map(Cartographic::of).toList();
    }

    static double area(Geometry mesh) {
        return IntStream.range(0, mesh.indexCount() / 3)
                .mapToDouble(triangle -> mesh.faceArea(triangle).magnitude() / 2)
                .sum();
    }

    /** Positive if a closed mesh faces outward. */
    static double volume(Geometry mesh) {
        Cartesian3 origin = mesh.boundingSphere().center();
        return IntStream.range(0, mesh.indexCount() / 3)
                .mapToDouble(t -> mesh.position(mesh.index(3 * t)).minus(origin).dot(mesh.faceArea(t)) / 6)
                .sum();
    }

    /** The edges that are not matched by one in the opposite direction between exactly the same positions. */
    static long openEdges(Geometry mesh) {
        Map<List<Cartesian3>, Integer> balance = new HashMap<>();
        for (int i = 0; i < mesh.indexCount(); i++) {
            Cartesian3 from = mesh.position(mesh.index(i)).plus(Cartesian3.ZERO);
            Cartesian3 to =
                    mesh.position(mesh.index(i % 3 == 2 ? i - 2 : i + 1)).plus(Cartesian3.ZERO);
            balance.merge(List.of(from, to), 1, Integer::sum);
            balance.merge(List.of(to, from), -1, Integer::sum);
        }
        return balance.values().stream().filter(count -> count > 0).count();
    }

    /** The share of the area whose vertex normals point to the back of their triangle. */
    static double backwardShare(Geometry mesh) {
        GeometryAttribute normals = mesh.attribute(Geometry.NORMAL);
        double backward = IntStream.range(0, mesh.indexCount())
                .filter(i -> normals.vector(mesh.index(i)).dot(mesh.faceArea(i / 3)) < 0)
                .mapToDouble(i -> mesh.faceArea(i / 3).magnitude() / 6)
                .sum();
        return backward / area(mesh);
    }

    static boolean isFinite(Geometry mesh) {
        return mesh.attributes().values().stream()
                .allMatch(values -> IntStream.range(0, values.length()).allMatch(i -> Double.isFinite(values.get(i))));
    }

    /** The texture coordinates of the vertex nearest to a position. */
    static Cartesian2 stNear(Geometry mesh, Cartesian3 position) {
        int vertex = IntStream.range(0, mesh.vertexCount())
                .boxed()
                .min(Comparator.comparingDouble(i -> mesh.position(i).distanceTo(position)))
                .orElseThrow();
        GeometryAttribute st = mesh.attribute(Geometry.ST);
        return new Cartesian2(st.get(2 * vertex), st.get(2 * vertex + 1));
    }
}
