package dev.orrery.property.internal;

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

    SampleChunk[] chunks = NO_CHUNKS;
    /** Each chunk's first time, so that a search touches one array. */
    long[] starts = NO_STARTS;

    int chunkCount;

    @Nullable
    SampleBacking backing;

    ChunkList() {}

    public final boolean isEmpty() {
        return chunkCount == 0;
    }

    /** The time of the first sample, of which there must be one. It needs no loading. */
    public final long firstTime() {
        return starts[0];
    }

    public final long lastTime() {
        return chunks[chunkCount - 1].lastTime();
    }

    /** The index of the last chunk that starts no later than a time, or -1. */
    final int chunkAt(long time) {
        if (chunkCount > 0 && time >= starts[chunkCount - 1]) {
            return chunkCount - 1;
        }
        int found = Arrays.binarySearch(starts, 0, chunkCount, time);
        return found >= 0 ? found : ~found - 1;
    }

    final void addChunk(int at, SampleChunk chunk, long start) {
        if (chunkCount == chunks.length) {
            chunks = Arrays.copyOf(chunks, chunkCount + chunkCount / 2 + 1);
            starts = Arrays.copyOf(starts, chunks.length);
        }
        System.arraycopy(chunks, at, chunks, at + 1, chunkCount - at);
        System.arraycopy(starts, at, starts, at + 1, chunkCount - at);
        chunks[at] = chunk;
        starts[at] = start;
        chunkCount++;
    }

    final void removeChunks(int from, int to) {
        System.arraycopy(chunks, to, chunks, from, chunkCount - to);
        System.arraycopy(starts, to, starts, from, chunkCount - to);
        Arrays.fill(chunks, chunkCount - (to - from), chunkCount, null);
        chunkCount -= to - from;
    }

    /** Call before a chunk's samples change. */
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
        return at >= 0 && chunks[at].isPlaceholder();
    }

    /**
     * Puts a stored chunk in its place, unless it is in memory already.
     *
     * @param nextStart that of the stored chunk after it, or {@code Long.MAX_VALUE}
     */
    public final boolean install(SampleChunk chunk, long nextStart) {
        long first = chunk.times[0];
        int at = chunkAt(first);
        if (at < 0 || !chunks[at].isPlaceholder() || first > chunks[at].lastTime()) {
            return false;
        }
        SampleChunk placeholder = chunks[at];
        long start = starts[at];
        chunks[at] = chunk;
        starts[at] = first;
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
        int at = chunk.status == SampleChunk.Status.SAVED ? chunkAt(chunk.times[0]) : -1;
        if (at >= 0 && chunks[at].equals(chunk)) {
            chunks[at] = SampleChunk.placeholder(chunk.lastTime());
            return chunk.lastTime();
        }
        return Long.MIN_VALUE;
    }

    /** Only while the store has caught up with every deletion, or a joined placeholder could cover deleted chunks. */
    public final void joinPlaceholders() {
        int kept = 0;
        for (int at = 0; at < chunkCount; at++) {
            if (kept > 0 && chunks[at].isPlaceholder() && chunks[kept - 1].isPlaceholder()) {
                chunks[kept - 1] = chunks[at];
            } else {
                chunks[kept] = chunks[at];
                starts[kept++] = starts[at];
            }
        }
        removeChunks(kept, chunkCount);
    }

    /** The chunks that differ from the store, which count as being saved from now on. */
    public final List<SampleChunk> beginSaving() {
        List<SampleChunk> edited = new ArrayList<>(2);
        for (int at = 0; at < chunkCount; at++) {
            SampleChunk chunk = chunks[at];
            if (chunk.status == SampleChunk.Status.EDITED) {
                if (chunk.storedStart != starts[at]) {
                    forget(at);
                }
                chunk.storedStart = starts[at];
                chunk.status = SampleChunk.Status.SAVING;
                edited.add(chunk);
            }
        }
        return edited;
    }

    /** Deletes from the store whatever it has for a chunk or a placeholder. */
    final void forget(int at) {
        SampleChunk chunk = chunks[at];
        if (backing != null && chunk.isPlaceholder()) {
            backing.deleted(starts[at], chunk.lastTime());
        } else if (backing != null && chunk.storedStart != SampleChunk.NEVER_STORED) {
            backing.deleted(chunk.storedStart, chunk.storedStart);
        }
    }
}
