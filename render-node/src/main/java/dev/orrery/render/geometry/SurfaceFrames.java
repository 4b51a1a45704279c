package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;

/** Works out the normals and tangents of a mesh that has no degenerate triangles. */
final class SurfaceFrames {
    /** Faces cancel at a vertex when their sum is no more than this share of their total area. */
    private static final double CANCELLED = 1e-6;

    private SurfaceFrames() {}

    /** Weights each face by its area. A vertex whose faces cancel is split, so that each face keeps its own normal. */
    static Geometry withNormals(Geometry mesh) {
        Cartesian3[] sums = zeros(mesh.vertexCount());
        double[] areas = new double[mesh.vertexCount()];
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            Cartesian3 face = mesh.faceArea(triangle);
            for (int corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
                int vertex = mesh.index(corner);
                sums[vertex] = sums[vertex].plus(face);
                areas[vertex] += face.magnitude();
            }
        }
        BitSet cancelled = new BitSet();
        for (int vertex = 0; vertex < sums.length; vertex++) {
            cancelled.set(vertex, sums[vertex].magnitude() < CANCELLED * areas[vertex]);
        }
        if (!cancelled.isEmpty()) {
            return withNormals(MeshRepair.duplicate(mesh, cancelled));
        }
        return mesh.withAttribute(
                Geometry.NORMAL, floats(sums.length, vertex -> Vectors.unitOr(sums[vertex], Vectors.UNIT_Z)));
    }

    /** Where the texture does not vary, any direction in the surface serves. */
    static Geometry withTangents(Geometry mesh) {
        GeometryAttribute normals = mesh.attribute(Geometry.NORMAL);
        GeometryAttribute st = mesh.attribute(Geometry.ST);
        Cartesian3[] tangents = zeros(mesh.vertexCount());
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            int a = mesh.index(3 * triangle);
            int b = mesh.index(3 * triangle + 1);
            int c = mesh.index(3 * triangle + 2);
            double toB = st.get(2 * b + 1) - st.get(2 * a + 1);
            double toC = st.get(2 * c + 1) - st.get(2 * a + 1);
            double handedness = (st.get(2 * b) - st.get(2 * a)) * toC - (st.get(2 * c) - st.get(2 * a)) * toB;
            Cartesian3 along = mesh.position(b)
                    .minus(mesh.position(a))
                    .times(toC)
                    .minus(mesh.position(c).minus(mesh.position(a)).times(toB))
                    .times(Math.signum(handedness));
            for (int vertex : new int[] {a, b, c}) {
                tangents[vertex] = tangents[vertex].plus(along);
            }
        }
        for (int vertex = 0; vertex < tangents.length; vertex++) {
            Cartesian3 normal = normals.vector(vertex);
            Cartesian3 sideways = normal.cross(tangents[vertex].normalized());
            tangents[vertex] =
                    sideways.magnitude() > CANCELLED ? sideways.cross(normal).normalized() : Place.east(normal);
        }
        return mesh.withAttribute(Geometry.TANGENT, floats(tangents.length, vertex -> tangents[vertex]))
                .withAttribute(
                        Geometry.BITANGENT,
                        floats(tangents.length, vertex -> normals.vector(vertex).cross(tangents[vertex])));
    }

    static GeometryAttribute floats(int count, IntFunction<Cartesian3> vectorAt) {
        float[] values = new float[3 * count];
        for (int i = 0; i < count; i++) {
            Cartesian3 vector = vectorAt.apply(i);
            values[3 * i] = (float) vector.x();
            values[3 * i + 1] = (float) vector.y();
            values[3 * i + 2] = (float) vector.z();
        }
        return GeometryAttribute.wrap(3, values);
    }

    private static Cartesian3[] zeros(int count) {
        Cartesian3[] zeros = new Cartesian3[count];
        Arrays.fill(zeros, Cartesian3.ZERO);
        return zeros;
    }
}
