package dev.orrery.render.internal.visualizer;

import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometrySource;
import dev.orrery.render.geometry.VertexFormat;
import java.util.HashMap;
import java.util.Map;

/** The meshes in use, each made once however many entities have it, and a bound on their vertices in all. */
final class Meshes {
    /** A vertex takes about a hundred bytes of heap, and several times that while its batch is being built. */
    static final long DEFAULT_CAPACITY = Math.min(Runtime.getRuntime().maxMemory() / 400, 16_000_000);

    /** Each end of a segment becomes two vertices, of twice the usual size. */
    private static final int VERTICES_PER_LINE_INDEX = 4;

    private record Key(GeometrySource source, VertexFormat format) {}

    private static final class Entry {
        final Geometry geometry;
        int users;

        Entry(Geometry geometry) {
            this.geometry = geometry;
        }
    }

    /** One part's use of a mesh. */
    final class Lease {
        final Geometry geometry;

        /** What this use adds to a batch. */
        final long vertices;

        private final Key key;
        private final Entry entry;

        private Lease(Key key, Entry entry, long vertices) {
            this.key = key;
            this.entry = entry;
            this.geometry = entry.geometry;
            this.vertices = vertices;
        }

        boolean serves(Figure figure) {
            return key.format.equals(figure.look().format()) && key.source.equals(figure.geometry());
        }

        void release() {
            used -= vertices;
            if (--entry.users == 0) {
                entries.remove(key);
                used -= size(geometry);
            }
        }
    }

    private final Map<Key, Entry> entries = new HashMap<>();
    private final long capacity;
    private long used;
    private long built;

    Meshes(long capacity) {
        this.capacity = capacity;
    }

    /** How many vertices have been made so far, as a measure of work. */
    long built() {
        return built;
    }

    /** Throws {@link IllegalArgumentException} if the mesh cannot be made, or there is no room for it. */
    Lease acquire(Figure figure) {
        Key key = new Key(figure.geometry(), figure.look().format());
        Entry entry = entries.get(key);
        if (entry == null) {
            requireRoom(1);
            entry = new Entry(key.source.createGeometry(key.format));
            built += size(entry.geometry);
        }
        long copy = figure.look().form().isRepeated() ? 0 : size(entry.geometry);
        long growth = copy + (entry.users == 0 ? size(entry.geometry) : 0);
        requireRoom(growth);
        used += growth;
        if (entry.users++ == 0) {
            entries.put(key, entry);
        }
        return new Lease(key, entry, copy);
    }

    private void requireRoom(long vertices) {
        if (used + vertices > capacity) {
            throw new IllegalArgumentException("the shapes in view have reached the limit of " + capacity
                    + " vertices; give them a coarser granularity or fewer positions");
        }
    }

    private static long size(Geometry mesh) {
        return mesh.primitiveType() == PrimitiveType.LINES
                ? (long) VERTICES_PER_LINE_INDEX * mesh.indexCount()
                : mesh.vertexCount();
    }
}
