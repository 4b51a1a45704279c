package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.graphics.Color;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryAttribute;
import dev.orrery.render.geometry.GeometryPipeline;
import dev.orrery.render.geometry.GeometrySource;
import dev.orrery.render.geometry.VertexFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The meshes of a primitive's instances, joined and packed for {@code primitive.vert}. Any thread may build one. */
final class PrimitiveMesh {
    private static final String INSTANCE = "instance";
    private static final String FOLDED_NORMAL = Geometry.NORMAL + "Oct";

    static final Map<String, Integer> LOCATIONS = Map.of(
            Geometry.POSITION + "High",
            0,
            Geometry.POSITION + "Low",
            1,
            INSTANCE,
            2,
            Geometry.NORMAL,
            3,
            FOLDED_NORMAL,
            3,
            Geometry.ST,
            4,
            Geometry.COLOR,
            5,
            LineQuads.TO_OTHER,
            6,
            LineQuads.TO_BEYOND,
            7);

    /** What the instances are made of. Lines have become triangles in {@link #vertices}. */
    final PrimitiveType type;

    /** Whether all instances have one mesh, which is then held once. */
    final boolean shared;

    final Geometry vertices;

    /** For each mesh, where its indices start; and last, their number. */
    final int[] firstIndices;

    /** For each instance, in its own coordinates. */
    final List<BoundingSphere> bounds;

    PrimitiveMesh(List<GeometrySource> sources, VertexFormat format, boolean reorder, boolean compress) {
        shared = sources.size() > 1 && sources.stream().allMatch(sources.get(0)::equals);
        List<Geometry> meshes = sources.stream()
                .limit(shared ? 1 : sources.size())
                .map(source -> source.createGeometry(format))
                .toList();
        List<PrimitiveType> types =
                meshes.stream().map(Geometry::primitiveType).distinct().toList();
        if (types.size() > 1) {
            throw new IllegalArgumentException("the instances of a Primitive need one primitive type, but have " + types
                    + "; put outlines and filled shapes into different primitives");
        }
        type = types.get(0);
        bounds = IntStream.range(0, sources.size())
                .mapToObj(i -> meshes.get(shared ? 0 : i).boundingSphere())
                .toList();

        boolean colored = meshes.stream().anyMatch(mesh -> mesh.has(Geometry.COLOR));
        List<Geometry> parts = new ArrayList<>();
        firstIndices = new int[meshes.size() + 1];
        for (Geometry mesh : meshes) {
            Geometry part = prepare(mesh, format, reorder, colored);
            float[] instance = new float[part.vertexCount()];
            Arrays.fill(instance, (float) parts.size());
            firstIndices[parts.size() + 1] = Math.addExact(firstIndices[parts.size()], part.indexCount());
            parts.add(part.withAttribute(INSTANCE, GeometryAttribute.ofFloats(1, instance)));
        }
        Geometry joined = GeometryPipeline.encodeHighLow(GeometryPipeline.combine(parts), Geometry.POSITION);
        // Sixteen bits along a line are too few to find the last pixels of an arrow.
        vertices = compress && type != PrimitiveType.LINES ? GeometryPipeline.compressVertices(joined) : joined;
    }

    /** What {@code primitive.vert} must know about the vertices. */
    List<String> defines() {
        List<String> defines = new ArrayList<>();
        if (shared) {
            defines.add("SHARED_MESH");
        }
        if (vertices.has(Geometry.COLOR)) {
            defines.add("VERTEX_COLORS");
        }
        if (vertices.has(FOLDED_NORMAL)) {
            defines.add("FOLDED_NORMALS");
        }
        return defines;
    }

    /** For each mesh, whether the colour of any of its vertices is less than opaque. */
    BitSet translucentMeshes() {
        BitSet translucent = new BitSet();
        GeometryAttribute colors = vertices.attributes().get(Geometry.COLOR);
        for (int vertex = 0; colors != null && vertex < vertices.vertexCount(); vertex++) {
            if (colors.get(4 * vertex + 3) < 255) {
                translucent.set((int) vertices.attribute(INSTANCE).get(vertex));
            }
        }
        return translucent;
    }

    private Geometry prepare(Geometry mesh, VertexFormat format, boolean reorder, boolean colored) {
        if (format.st() && type != PrimitiveType.LINES && !mesh.has(Geometry.ST)) {
            throw new IllegalArgumentException("the material needs texture coordinates, which a geometry lacks");
        }
        if (mesh.has(Geometry.COLOR) && mesh.attribute(Geometry.COLOR).datatype() != ComponentDatatype.UNSIGNED_BYTE) {
            throw new IllegalArgumentException("the colours of vertices must be made by GeometryAttribute.ofColors");
        }
        Geometry part = colored && !mesh.has(Geometry.COLOR)
                ? mesh.withAttribute(
                        Geometry.COLOR,
                        GeometryAttribute.ofColors(Collections.nCopies(mesh.vertexCount(), Color.WHITE)))
                : mesh;
        if (type == PrimitiveType.LINES) {
            return LineQuads.of(part);
        }
        return reorder ? GeometryPipeline.reorderForVertexCache(part) : part;
    }
}
