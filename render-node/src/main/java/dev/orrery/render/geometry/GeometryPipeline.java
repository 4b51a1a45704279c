package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.MeshRepair.Winding;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Matrix3d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** Steps that prepare a mesh for drawing. Each returns a new geometry, and leaves its argument as it was. */
public final class GeometryPipeline {
    private static final List<String> DIRECTIONS = List.of(Geometry.NORMAL, Geometry.TANGENT, Geometry.BITANGENT);
    private static final double LARGEST_SHORT = 0xFFFF;

    private GeometryPipeline() {}

    /** Adds smooth normals, after removing degenerate triangles and making the winding consistent. */
    public static Geometry computeNormals(Geometry mesh) {
        return computeNormals(mesh, Winding.MAKE_CONSISTENT);
    }

    /** Adds smooth normals, after the repairs of {@link MeshRepair}. Every normal has length one. */
    public static Geometry computeNormals(Geometry mesh, Winding winding) {
        return SurfaceFrames.withNormals(MeshRepair.repairWinding(MeshRepair.removeDegenerateTriangles(mesh), winding));
    }

    /** Gives each triangle that is not degenerate three vertices of its own, with its own normal. */
    public static Geometry computeFaceNormals(Geometry mesh) {
        int[] corners = MeshRepair.removeDegenerateTriangles(mesh).indices();
        return SurfaceFrames.withNormals(
                mesh.select(corners, IntStream.range(0, corners.length).toArray()));
    }

    /** Adds tangents and bitangents to a mesh that has normals and texture coordinates. */
    public static Geometry computeTangents(Geometry mesh) {
        return SurfaceFrames.withTangents(mesh);
    }

    /**
     * Adds two attributes of floats, the name with {@code High} and with {@code Low}, whose sum is an attribute of
     * doubles. A shader that subtracts the eye from each part before it adds them is exact to under a micrometre on Earth.
     */
    public static Geometry encodeHighLow(Geometry mesh, String name) {
        GeometryAttribute values = mesh.attribute(name);
        float[] high = new float[values.length()];
        float[] low = new float[values.length()];
        for (int i = 0; i < high.length; i++) {
            high[i] = (float) values.get(i);
            low[i] = (float) (values.get(i) - high[i]);
        }
        return mesh.withAttribute(name + "High", GeometryAttribute.wrap(values.components(), high))
                .withAttribute(name + "Low", GeometryAttribute.wrap(values.components(), low));
    }

    /**
     * Numbers the attributes from zero, positions first and the rest by name. An attribute that has been encoded as
     * high and low gets no number, since its two parts stand in for it.
     */
    public static Map<String, Integer> createAttributeLocations(Geometry mesh) {
        Map<String, Integer> locations = new LinkedHashMap<>();
        mesh.attributes().keySet().stream()
                .filter(name -> !mesh.has(name + "High"))
                .sorted(Comparator.comparing((String name) -> !name.startsWith(Geometry.POSITION))
                        .thenComparing(Comparator.naturalOrder()))
                .forEachOrdered(name -> locations.put(name, locations.size()));
        return Collections.unmodifiableMap(locations);
    }

    /** Orders triangles so that vertices are shaded few times, and vertices by first use. Unused ones are dropped. */
    public static Geometry reorderForVertexCache(Geometry mesh) {
        int[] indices =
                mesh.primitiveType() == PrimitiveType.TRIANGLES ? VertexCacheOrder.indices(mesh) : mesh.indices();
        int[] renumbered = new int[mesh.vertexCount()];
        Arrays.fill(renumbered, -1);
        IntList vertices = new IntList();
        for (int i = 0; i < indices.length; i++) {
            if (renumbered[indices[i]] < 0) {
                renumbered[indices[i]] = vertices.size();
                vertices.add(indices[i]);
            }
            indices[i] = renumbered[indices[i]];
        }
        return mesh.select(vertices.toArray(), indices);
    }

    /**
     * Replaces normals, tangents and bitangents by attributes with {@code Oct} after their names: two 16-bit numbers on
     * an unfolded octahedron. Texture coordinates become 16-bit too, if they all lie within 0 to 1.
     */
    public static Geometry compressVertices(Geometry mesh) {
        Geometry compressed = mesh;
        for (String name : DIRECTIONS) {
            if (mesh.has(name)) {
                compressed = compressed.withoutAttribute(name).withAttribute(name + "Oct", fold(mesh.attribute(name)));
            }
        }
        GeometryAttribute st = mesh.attributes().get(Geometry.ST);
        if (st == null
                || st.normalized()
                || IntStream.range(0, st.length()).anyMatch(i -> st.get(i) < 0 || st.get(i) > 1)) {
            return compressed;
        }
        short[] packed = new short[st.length()];
        for (int i = 0; i < packed.length; i++) {
            packed[i] = toShort(st.get(i));
        }
        return compressed.withAttribute(Geometry.ST, GeometryAttribute.wrap(2, packed));
    }

    /** Applies an affine transform to positions and directions. Under a mirror, triangles still face outward. */
    public static Geometry transform(Geometry mesh, Matrix4dc matrix) {
        double[] positions = mesh.attribute(Geometry.POSITION).doubles().clone();
        Vector3d point = new Vector3d();
        for (int i = 0; i < positions.length; i += 3) {
            matrix.transformPosition(point.set(positions[i], positions[i + 1], positions[i + 2]));
            positions[i] = point.x;
            positions[i + 1] = point.y;
            positions[i + 2] = point.z;
        }
        Geometry moved = mesh.withAttribute(Geometry.POSITION, GeometryAttribute.wrap(3, positions));
        Matrix3d linear = matrix.get3x3(new Matrix3d());
        boolean mirrored = linear.determinant() < 0;
        Matrix3d forNormals = linear.cofactor(new Matrix3d()).scale(mirrored ? -1 : 1);
        for (String name : DIRECTIONS) {
            GeometryAttribute directions = mesh.attributes().get(name);
            Matrix3d turn = name.equals(Geometry.NORMAL) ? forNormals : linear;
            if (directions != null) {
                moved = moved.withAttribute(name, SurfaceFrames.floats(mesh.vertexCount(), vertex -> {
                    Cartesian3 before = directions.vector(vertex);
                    return Vectors.unitOr(Cartesian3.of(turn.transform(before.toVector())), before);
                }));
            }
        }
        if (!mirrored || mesh.primitiveType() != PrimitiveType.TRIANGLES) {
            return moved;
        }
        return moved.withIndices(IntStream.range(0, mesh.indexCount())
                .map(i -> mesh.index(i + 2 - 2 * (i % 3)))
                .toArray());
    }

    /**
     * Joins meshes into one, in order. It has the attributes that they all have in the same form.
     *
     * @throws IllegalArgumentException if there are none, or their primitive types differ
     */
    public static Geometry combine(List<Geometry> meshes) {
        List<PrimitiveType> types =
                meshes.stream().map(Geometry::primitiveType).distinct().toList();
        if (types.size() != 1) {
            throw new IllegalArgumentException("Geometries to combine need one primitive type, but have " + types);
        }
        Map<String, GeometryAttribute> attributes = new LinkedHashMap<>();
        meshes.get(0).attributes().forEach((name, first) -> {
            if (meshes.stream()
                    .allMatch(mesh -> mesh.has(name) && mesh.attribute(name).isLike(first))) {
                attributes.put(
                        name,
                        GeometryAttribute.concatenate(meshes.stream()
                                .map(mesh -> mesh.attribute(name))
                                .toList()));
            }
        });
        int[] indices = new int
                [Math.toIntExact(meshes.stream().mapToLong(Geometry::indexCount).sum())];
        int next = 0;
        int base = 0;
        for (Geometry mesh : meshes) {
            for (int i = 0; i < mesh.indexCount(); i++) {
                indices[next++] = base + mesh.index(i);
            }
            base += mesh.vertexCount();
        }
        return Geometry.wrap(types.get(0), attributes, indices);
    }

    private static GeometryAttribute fold(GeometryAttribute directions) {
        short[] packed = new short[2 * directions.vertexCount()];
        for (int vertex = 0; vertex < directions.vertexCount(); vertex++) {
            Cartesian3 unit = Vectors.unitOr(directions.vector(vertex), Vectors.UNIT_Z);
            double size = Math.abs(unit.x()) + Math.abs(unit.y()) + Math.abs(unit.z());
            double x = unit.x() / size;
            double y = unit.y() / size;
            boolean upper = unit.z() >= 0;
            packed[2 * vertex] = toShort(0.5 + 0.5 * (upper ? x : Math.copySign(1 - Math.abs(y), x)));
            packed[2 * vertex + 1] = toShort(0.5 + 0.5 * (upper ? y : Math.copySign(1 - Math.abs(x), y)));
        }
        return GeometryAttribute.wrap(2, packed);
    }

    private static short toShort(double fraction) {
        return (short) Math.round(fraction * LARGEST_SHORT);
    }
}
