package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Mends meshes of triangles from sources that cannot be trusted. */
public final class MeshRepair {
    /** A triangle is degenerate when its height is no more than this share of its longest edge. */
    private static final double FLATTEST = 1e-12;

    /** What to do about neighbouring triangles that run opposite ways round. */
    public enum Winding {
        /** Turn triangles over to agree with most of those connected to them; duplicate where none can agree. */
        MAKE_CONSISTENT,
        /** Leave every triangle facing as it is, and give those that disagree vertices of their own. */
        DUPLICATE_VERTICES
    }

    private MeshRepair() {}

    /** Drops the triangles whose corners are repeated or collinear. */
    public static Geometry removeDegenerateTriangles(Geometry mesh) {
        IntList kept = new IntList();
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            int a = mesh.index(3 * triangle);
            int b = mesh.index(3 * triangle + 1);
            int c = mesh.index(3 * triangle + 2);
            Cartesian3 corner = mesh.position(a);
            double longest = Math.max(corner.distanceTo(mesh.position(b)), corner.distanceTo(mesh.position(c)));
            // Far from the origin, rounding alone moves collinear points off their line.
            double noise = Math.max(FLATTEST * longest, 4 * Math.ulp(corner.magnitude()));
            if (mesh.faceArea(triangle).magnitude() > noise * longest) {
                kept.add(a, b, c);
            }
        }
        return kept.size() == mesh.indexCount() ? mesh : mesh.withIndices(kept.toArray());
    }

    /** Makes every two triangles that share an edge run along it in opposite directions, as on a proper surface. */
    public static Geometry repairWinding(Geometry mesh, Winding winding) {
        int[] indices = mesh.indices();
        int[] twins = twins(indices, mesh.vertexCount());
        if (winding == Winding.MAKE_CONSISTENT) {
            BitSet turned = trianglesToTurn(indices, twins, mesh.triangleCount());
            turned.stream().forEach(triangle -> {
                int second = indices[3 * triangle + 1];
                indices[3 * triangle + 1] = indices[3 * triangle + 2];
                indices[3 * triangle + 2] = second;
            });
            twins = turned.isEmpty() ? twins : twins(indices, mesh.vertexCount());
        }
        BitSet disputed = new BitSet();
        for (int edge = 0; edge < indices.length; edge++) {
            if (twins[edge] >= 0 && indices[edge] == indices[twins[edge]]) {
                disputed.set(indices[edge]);
                disputed.set(indices[next(edge)]);
            }
        }
        return duplicate(mesh.withIndices(indices), disputed);
    }

    /** Gives each triangle that uses one of the vertices its own copy of it. */
    static Geometry duplicate(Geometry mesh, BitSet vertices) {
        if (vertices.isEmpty()) {
            return mesh;
        }
        IntList sources = new IntList();
        IntStream.range(0, mesh.vertexCount()).forEach(sources::add);
        int[] indices = mesh.indices();
        BitSet taken = new BitSet();
        for (int i = 0; i < indices.length; i++) {
            if (taken.get(indices[i])) {
                sources.add(indices[i]);
                indices[i] = sources.size() - 1;
            } else if (vertices.get(indices[i])) {
                taken.set(indices[i]);
            }
        }
        return mesh.select(sources.toArray(), indices);
    }

    /** For each edge, another between the same two vertices, or -1. Edge {@code e} starts at corner {@code e}. */
    private static int[] twins(int[] indices, long vertexCount) {
        int[] twins = new int[indices.length];
        Map<Long, Integer> waiting = new HashMap<>();
        for (int edge = 0; edge < indices.length; edge++) {
            int from = indices[edge];
            int to = indices[next(edge)];
            long key = Math.min(from, to) * vertexCount + Math.max(from, to);
            Integer twin = waiting.remove(key);
            twins[edge] = twin == null ? -1 : twin;
            if (twin == null) {
                waiting.put(key, edge);
            } else {
                twins[twin] = edge;
            }
        }
        return twins;
    }

    /** Floods each connected patch from one triangle, and then sides with the patch's majority. */
    private static BitSet trianglesToTurn(int[] indices, int[] twins, int triangles) {
        BitSet seen = new BitSet();
        BitSet turned = new BitSet();
        for (int seed = 0; seed < triangles; seed = seen.nextClearBit(seed)) {
            IntList patch = new IntList();
            patch.add(seed);
            seen.set(seed);
            int turnedInPatch = 0;
            for (int i = 0; i < patch.size(); i++) {
                int triangle = patch.get(i);
                turnedInPatch += turned.get(triangle) ? 1 : 0;
                for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
                    int twin = twins[edge];
                    if (twin >= 0 && !seen.get(twin / 3)) {
                        seen.set(twin / 3);
                        turned.set(twin / 3, turned.get(triangle) != (indices[edge] == indices[twin]));
                        patch.add(twin / 3);
                    }
                }
            }
            if (2 * turnedInPatch > patch.size()) {
                Arrays.stream(patch.toArray()).forEach(turned::flip);
            }
        }
        return turned;
    }

    private static int next(int edge) {
        return edge % 3 == 2 ? edge - 2 : edge + 1;
    }
}
