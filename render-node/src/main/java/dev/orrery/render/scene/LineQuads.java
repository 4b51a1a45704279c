package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryAttribute;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns lines into the quads that {@code primitive.vert} widens: two vertices at each end of a segment, left first. */
final class LineQuads {
    static final String TO_OTHER = "toOther";
    static final String TO_BEYOND = "toBeyond";

    private static final int[] QUAD = {0, 1, 2, 2, 1, 3};

    private LineQuads() {}

    /** Segments are mitred where one ends at the vertex at which another starts. */
    static Geometry of(Geometry lines) {
        int ends = lines.indexCount();
        int[] before = IntStream.range(0, lines.vertexCount()).toArray();
        int[] after = before.clone();
        for (int end = 0; end < ends; end += 2) {
            after[lines.index(end)] = lines.index(end + 1);
            before[lines.index(end + 1)] = lines.index(end);
        }
        GeometryAttribute st = lines.attributes().get(Geometry.ST);
        int[] sources = new int[2 * ends];
        float[] toOther = new float[3 * sources.length];
        float[] toBeyond = new float[3 * sources.length];
        float[] along = new float[2 * sources.length];
        for (int vertex = 0; vertex < sources.length; vertex++) {
            int end = vertex / 2;
            int here = lines.index(end);
            int other = lines.index(end ^ 1);
            sources[vertex] = here;
            put(toOther, vertex, lines, here, other);
            put(toBeyond, vertex, lines, here, end % 2 == 0 ? before[here] : after[here]);
            along[2 * vertex] = st == null ? end % 2 : (float) st.get(2 * here);
            along[2 * vertex + 1] = st == null ? 1 - end % 2 : (float) st.get(2 * other);
        }
        Map<String, GeometryAttribute> attributes = new HashMap<>();
        attributes.put(Geometry.POSITION, lines.attribute(Geometry.POSITION).select(sources));
        attributes.put(Geometry.ST, GeometryAttribute.ofFloats(2, along));
        attributes.put(TO_OTHER, GeometryAttribute.ofFloats(3, toOther));
        attributes.put(TO_BEYOND, GeometryAttribute.ofFloats(3, toBeyond));
        if (lines.has(Geometry.COLOR)) {
            attributes.put(Geometry.COLOR, lines.attribute(Geometry.COLOR).select(sources));
        }
        int[] indices = new int[3 * ends];
        Arrays.setAll(indices, i -> 4 * (i / QUAD.length) + QUAD[i % QUAD.length]);
        return Geometry.of(PrimitiveType.TRIANGLES, attributes, indices);
    }

    private static void put(float[] values, int vertex, Geometry lines, int from, int to) {
        Cartesian3 offset = lines.position(to).minus(lines.position(from));
        values[3 * vertex] = (float) offset.x();
        values[3 * vertex + 1] = (float) offset.y();
        values[3 * vertex + 2] = (float) offset.z();
    }
}
