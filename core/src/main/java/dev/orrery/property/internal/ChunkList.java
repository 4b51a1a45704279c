package dev.orrery.property.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A series' chunks in order of time, and the paging of them. A run of stored chunks that are not in memory is one
 * placeholder however long it is, so memory does not grow with history.
 */
public class ChunkList {
    private static final SampleChunk[] NO_CHUNKS = {};
    private static final long[] NO_STARTS = {};

    /* The spare room in these lies wherever the last chunk was added, so that filling in backwards moves nothing. */
    private SampleChunk[] chunks = NO_CHUNKS;
    /** Each chunk's first time, so that a search touches one array. */
    private long[] starts = NO_STARTS;

    /** The chunk that a feed appends to, kept apart to spare it a visit to the array. */
    @Nullable
    SampleChunk last;

    private int spareAt;

    int chunkCount;

    @Nullable
    SampleBacking backing;

    ChunkList() {}

    private int place(int at) {
        return at < spareAt ? at : at + chunks.length - chunkCount;
    }

    final SampleChunk chunk(int at) {
        return chunks[place(at)];
    }

    final long start(int at) {
        return starts[place(at)];
    }

    final void set(int at, SampleChunk chunk, long start) {
        chunks[place(at)] = chunk;
        starts[place(at)] = start;
        if (at == chunkCount - 1) {
            last = chunk;
        }
    }

    public final boolean isEmpty() {
        return chunkCount == 0;
    }

    /** The time of the first sample, of which there must be one. It needs no loading. */
    public final long firstTime() {
        return start(0);
    }

    public final long lastTime() {
        return requireNonNull(last).lastTime();
    }

    /** The index of the last chunk that starts no later than a time, or -1. */
    final int chunkAt(long time) {
        if (chunkCount > 0 && time >= start(chunkCount - 1)) {
            return chunkCount - 1;
        }
        int low = 0;
        for (int high = chunkCount; low < high; ) {
            int middle = (low + high) >>> 1;
            if (start(middle) <= time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }

    final void addChunk(int at, SampleChunk chunk, long start) {
        if (chunkCount == chunks.length) {
            spareAt = chunkCount;
            chunks = Arrays.copyOf(chunks, chunkCount + chunkCount / 2 + 1);
            starts = Arrays.copyOf(starts, chunks.length);
        }
        moveSpareRoom(at);
        spareAt++;
        chunkCount++;
        set(at, chunk, start);
    }

    final void removeChunks(int from, int to) {
        if (from < to) {
            moveSpareRoom(to);
            Arrays.fill(chunks, from, to, null);
            spareAt = from;
            chunkCount -= to - from;
            last = isEmpty() ? null : chunk(chunkCount - 1);
        }
    }

    private void moveSpareRoom(int to) {
        int spare = chunks.length - chunkCount;
        int moved = Math.abs(to - spareAt);
        int source = to < spareAt ? to : spareAt + spare;
        int destination = to < spareAt ? to + spare : spareAt;
        System.arraycopy(chunks, source, chunks, destination, moved);
        System.arraycopy(starts, source, starts, destination, moved);
        // The spare room must keep no chunk alive.
        int stale = Math.min(moved, spare);
        int firstStale = to < spareAt ? to : to + spare - stale;
        Arrays.fill(chunks, firstStale, firstStale + stale, null);
        spareAt = to;
    }

    /** Call when a chunk's samples change. */
    final void edit(SampleChunk chunk) {
        if (chunk.status != SampleChunk.Status.EDITED) {
            chunk.status = SampleChunk.Status.EDITED;
            noteChange();
        }
    }

    final void noteChange() {
        if (backing != null) {
            backing.changed();
        }
    }

    public final @Nullable SampleBacking backing() {
        return backing;
    }

    /** From now on the series is paged, and for one thread only. */
    public final void attach(SampleBacking newBacking) {
        backing = newBacking;
    }

    /** Makes an empty series stand for stored samples from one time to another. */
    public final void setStored(long first, long last) {
        addChunk(0, SampleChunk.placeholder(last), first);
    }

    /** Whether the last sample no later than a time is only in the store. */
    public final boolean needsLoading(long time) {
        int at = chunkAt(time);
        return at >= 0 && chunk(at).isPlaceholder();
    }

    /**
     * Puts a stored chunk in its place, unless it is in memory already.
     *
     * @param nextStart that of the stored chunk after it, or {@code Long.MAX_VALUE}
     */
    public final boolean install(SampleChunk chunk, long nextStart) {
        long first = chunk.time(0);
        int at = chunkAt(first);
        if (at < 0 || !chunk(at).isPlaceholder() || first > chunk(at).lastTime()) {
            return false;
        }
        SampleChunk placeholder = chunk(at);
        long start = start(at);
        set(at, chunk, first);
        if (nextStart <= placeholder.lastTime()) {
            addChunk(at + 1, placeholder, nextStart);
        }
        if (start < first) {
            addChunk(at, SampleChunk.placeholder(first - 1), start);
        }
        return true;
    }

    /** Lets go of a chunk, if it is still here and saved. Returns its last time if so, and else the least there is. */
    public final long evict(SampleChunk chunk) {
        int at = chunk.status == SampleChunk.Status.SAVED ? chunkAt(chunk.time(0)) : -1;
        if (at >= 0 && chunk(at).equals(chunk)) {
            set(at, SampleChunk.placeholder(chunk.lastTime()), start(at));
            return chunk.lastTime();
        }
        return Long.MIN_VALUE;
    }

    /** Only while the store has caught up with every deletion, or a joined placeholder could cover deleted chunks. */
    public final void joinPlaceholders() {
        int kept = 0;
        for (int at = 0; at < chunkCount; at++) {
            if (kept > 0 && chunk(at).isPlaceholder() && chunk(kept - 1).isPlaceholder()) {
                set(kept - 1, chunk(at), start(kept - 1));
            } else {
                set(kept++, chunk(at), start(at));
            }
        }
        removeChunks(kept, chunkCount);
    }

    /** The chunks that differ from the store, which count as being saved from now on. */
    public final List<SampleChunk> beginSaving() {
        List<SampleChunk> edited = new ArrayList<>(2);
        for (int at = 0; at < chunkCount; at++) {
            SampleChunk chunk = chunk(at);
            if (chunk.status == SampleChunk.Status.EDITED) {
                if (chunk.storedStart != start(at)) {
                    forget(at);
                }
                chunk.saves = (byte) Math.min(Byte.MAX_VALUE, chunk.saves + 1);
                chunk.storedStart = start(at);
                chunk.status = SampleChunk.Status.SAVING;
                edited.add(chunk);
            }
        }
        return edited;
    }

    /** Deletes from the store whatever it has for a chunk or a placeholder. */
    final void forget(int at) {
        SampleChunk chunk = chunk(at);
        if (backing != null && chunk.isPlaceholder()) {
            backing.deleted(start(at), chunk.lastTime());
        } else if (backing != null && chunk.storedStart != SampleChunk.NEVER_STORED) {
            backing.deleted(chunk.storedStart, chunk.storedStart);
        }
    }
}
