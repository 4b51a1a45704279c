package dev.orrery.render.geometry;

import java.util.BitSet;

/**
 * Orders triangles so that a GPU shades each vertex few times, by the method of Sander, Nehab and Barczak (2007): draw
 * every triangle around one vertex, then move to the oldest neighbour that will still be cached after its own turn.
 */
final class VertexCacheOrder {
    private static final int CACHE_SIZE = 24;

    private final Geometry mesh;
    private final int[] firstUse;
    private final int[] uses;
    private final int[] remaining;
    private final int[] cachedAt;
    private final BitSet drawn = new BitSet();
    private final IntList order = new IntList();
    private final IntList recent = new IntList();
    private int clock = CACHE_SIZE + 1;
    private int cursor;

    private VertexCacheOrder(Geometry mesh) {
        this.mesh = mesh;
        remaining = new int[mesh.vertexCount()];
        cachedAt = new int[mesh.vertexCount()];
        firstUse = new int[mesh.vertexCount() + 1];
        uses = new int[3 * mesh.triangleCount()];
        for (int i = 0; i < uses.length; i++) {
            firstUse[mesh.index(i) + 1]++;
        }
        for (int vertex = 0; vertex < remaining.length; vertex++) {
            firstUse[vertex + 1] += firstUse[vertex];
        }
        for (int i = 0; i < uses.length; i++) {
            int vertex = mesh.index(i);
            uses[firstUse[vertex] + remaining[vertex]++] = i / 3;
        }
    }

    static int[] indices(Geometry mesh) {
        VertexCacheOrder walk = new VertexCacheOrder(mesh);
        int vertex = walk.restart();
        while (vertex >= 0) {
            int fanStart = walk.order.size();
            walk.drawFan(vertex);
            vertex = walk.choose(fanStart);
        }
        return walk.order.toArray();
    }

    private void drawFan(int hub) {
        for (int use = firstUse[hub]; use < firstUse[hub + 1]; use++) {
            int triangle = uses[use];
            if (drawn.get(triangle)) {
                continue;
            }
            drawn.set(triangle);
            for (int corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
                int vertex = mesh.index(corner);
                order.add(vertex);
                recent.add(vertex);
                remaining[vertex]--;
                if (clock - cachedAt[vertex] > CACHE_SIZE) {
                    cachedAt[vertex] = clock++;
                }
            }
        }
    }

    private int choose(int fanStart) {
        int best = -1;
        int bestScore = -1;
        for (int i = fanStart; i < order.size(); i++) {
            int vertex = order.get(i);
            int age = clock - cachedAt[vertex];
            int score = age + 2 * remaining[vertex] <= CACHE_SIZE ? age : 0;
            if (remaining[vertex] > 0 && score > bestScore) {
                best = vertex;
                bestScore = score;
            }
        }
        return best >= 0 ? best : restart();
    }

    /** The latest vertex with triangles left, else the first such, else -1. */
    private int restart() {
        while (!recent.isEmpty()) {
            int vertex = recent.pop();
            if (remaining[vertex] > 0) {
                return vertex;
            }
        }
        while (cursor < remaining.length && remaining[cursor] == 0) {
            cursor++;
        }
        return cursor < remaining.length ? cursor : -1;
    }
}
