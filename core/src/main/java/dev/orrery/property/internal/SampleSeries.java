package dev.orrery.property.internal;

import static dev.orrery.property.internal.SampleChunk.CAPACITY;
import static dev.orrery.property.internal.SampleChunk.INDEX_BITS;
import static java.util.Objects.requireNonNull;

/**
 * Samples with distinct times, in order, in chunks that are never empty. An insertion anywhere moves at most one
 * chunk's samples. A cursor names a sample by chunk and index, and holds until the next change or load. Whatever
 * returns one may throw {@link NotInMemory} if the series is paged.
 */
public final class SampleSeries extends ChunkList {
    public static final int NONE = -1;

    /** Doubles in a row: the value, then each derivative. */
    public final int width;

    public SampleSeries(int width) {
        this.width = width;
    }

    /** Of those in memory. */
    public int size() {
        int size = 0;
        for (int at = 0; at < chunkCount; at++) {
            size += chunks[at].count;
        }
        return size;
    }

    private static int cursor(int chunk, int index) {
        return chunk << INDEX_BITS | index;
    }

    private static int indexOf(int cursor) {
        return cursor & (CAPACITY - 1);
    }

    private SampleChunk chunkOf(int cursor) {
        return chunks[cursor >> INDEX_BITS];
    }

    /** A chunk that a cursor is about to enter, for the sake of a time. */
    private SampleChunk enter(int at, long time) {
        SampleChunk chunk = chunks[at];
        if (chunk.isPlaceholder()) {
            throw new NotInMemory(Math.max(starts[at], Math.min(time, chunk.lastTime())));
        }
        chunk.used = true;
        return chunk;
    }

    /** After {@link #NONE} comes the first sample. */
    public int next(int cursor) {
        if (cursor != NONE && indexOf(cursor) + 1 < chunkOf(cursor).count) {
            return cursor + 1;
        }
        int at = (cursor >> INDEX_BITS) + 1;
        if (at == chunkCount) {
            return NONE;
        }
        enter(at, Long.MIN_VALUE);
        return cursor(at, 0);
    }

    public int previous(int cursor) {
        if (indexOf(cursor) > 0) {
            return cursor - 1;
        }
        int at = (cursor >> INDEX_BITS) - 1;
        return at < 0 ? NONE : cursor(at, enter(at, Long.MAX_VALUE).count - 1);
    }

    public long time(int cursor) {
        return chunkOf(cursor).times[indexOf(cursor)];
    }

    public void copyRow(int cursor, double[] destination, int offset, int length) {
        double[] rows = chunkOf(cursor).rows;
        int from = indexOf(cursor) * width;
        for (int i = 0; i < length; i++) {
            destination[offset + i] = rows[from + i];
        }
    }

    /** The last sample no later than a time. */
    public int floor(long time) {
        int at = chunkAt(time);
        return at < 0 ? NONE : cursor(at, enter(at, time).floor(time));
    }

    /** The same, but quicker if the answer is the sample after {@code hint}. Any number is safe as a hint. */
    public int floor(long time, int hint) {
        if (hint >= 0 && hint >> INDEX_BITS < chunkCount) {
            SampleChunk chunk = chunkOf(hint);
            int index = indexOf(hint) + 1;
            if (index + 1 < chunk.count && chunk.times[index] <= time && time < chunk.times[index + 1]) {
                chunk.used = true;
                return hint + 1;
            }
        }
        return floor(time);
    }

    /** Tells the store of the neighbouring chunk that a reader at this cursor is nearer to. */
    public void readAhead(int cursor) {
        if (backing != null && cursor != NONE) {
            int direction = 2 * indexOf(cursor) >= chunkOf(cursor).count ? 1 : -1;
            int at = (cursor >> INDEX_BITS) + direction;
            if (at >= 0 && at < chunkCount && chunks[at].isPlaceholder()) {
                backing.readAhead(direction > 0 ? starts[at] : chunks[at].lastTime(), direction);
            }
        }
    }

    /** Like {@link #chunkAt}, and what it finds is in memory. */
    private int loadedChunkAt(long time) {
        while (needsLoading(time)) {
            requireNonNull(backing).load(Math.min(time, chunks[chunkAt(time)].lastTime()));
        }
        return chunkAt(time);
    }

    /** Copies the earliest samples from {@code first} to {@code last} into a chunk of any size. */
    public SampleChunk copy(long first, long last, int limit) {
        SampleChunk copy = new SampleChunk(0, width);
        for (long from = isEmpty() ? first : Math.max(first, starts[0]);
                !isEmpty() && from <= last && copy.count < limit; ) {
            int at = loadedChunkAt(from);
            SampleChunk chunk = chunks[at];
            int start = chunk.floor(from - 1) + 1;
            copy.append(chunk, start, Math.min(chunk.floor(last) + 1 - start, limit - copy.count), width);
            if (at + 1 == chunkCount) {
                break;
            }
            from = starts[at + 1];
        }
        return copy;
    }

    /** Adds or replaces a sample. {@code expected} counts it and those that follow at once, to size the arrays. */
    public void put(long time, double[] source, int offset, int expected) {
        int at = chunkAt(time);
        // Beyond the stored samples a new chunk begins, so that a live feed never waits for the store.
        if (isEmpty() || (chunks[Math.max(0, at)].isPlaceholder() && (at < 0 || time > chunks[at].lastTime()))) {
            addNewChunk(++at, time);
        } else {
            at = at < 0 ? 0 : chunks[at].isPlaceholder() ? loadedChunkAt(time) : at;
        }
        SampleChunk chunk = chunks[at];
        int index = chunk.floor(time) + 1;
        if (index > 0 && chunk.times[index - 1] == time) {
            edit(chunk);
            chunk.replace(index - 1, source, offset, width);
            return;
        }
        int room = expected;
        if (chunk.count == CAPACITY) {
            if (index == 0 || (index == CAPACITY && at == chunkCount - 1)) {
                // At either end a new chunk begins, so that samples in order or in reverse leave full chunks.
                at += index == 0 ? 0 : 1;
                addNewChunk(at, time);
                // A paged series that has filled one chunk will fill the next, and its spare room is soon saved and
                // freed.
                room = backing == null ? expected : CAPACITY;
                index = 0;
            } else {
                edit(chunk);
                SampleChunk later = chunk.split(width);
                addChunk(at + 1, later, later.times[0]);
                if (index > chunk.count) {
                    index -= chunk.count;
                    at++;
                }
            }
        }
        edit(chunks[at]);
        chunks[at].insert(index, time, source, offset, width, room);
        if (index == 0) {
            starts[at] = time;
        }
    }

    private void addNewChunk(int at, long start) {
        addChunk(at, new SampleChunk(0, width), start);
        noteChange();
    }

    /** Removes the samples from {@code first} to {@code last}, both included, and returns whether there were any. */
    public boolean remove(long first, long last) {
        if (isEmpty() || first > last || first > lastTime() || last < firstTime()) {
            return false;
        }
        // With the chunks at both ends in memory, every placeholder is wholly inside the span or wholly outside.
        if (last < lastTime()) {
            loadedChunkAt(last + 1);
        }
        int from = first > firstTime() ? loadedChunkAt(first - 1) : 0;
        int to = chunkAt(last) + 1;
        int kept = from;
        boolean any = false;
        for (int at = from; at < to; at++) {
            SampleChunk chunk = chunks[at];
            if (starts[at] >= first && chunk.lastTime() <= last) {
                forget(at);
                any = true;
                continue;
            }
            int start = first == Long.MIN_VALUE ? 0 : chunk.floor(first - 1) + 1;
            int end = chunk.floor(last) + 1;
            if (start < end) {
                edit(chunk);
                chunk.remove(start, end, width);
                any = true;
            }
            chunks[kept] = chunk;
            starts[kept++] = chunk.times[0];
        }
        removeChunks(kept, to);
        if (any) {
            noteChange();
        }
        return any;
    }

    /** The earliest sample in memory from which all rows up to this one are equal. */
    public int startOfEqualRows(int cursor) {
        int at = cursor;
        while (true) {
            int chunk = at >> INDEX_BITS;
            int start = cursor(chunk, chunkOf(at).startOfEqualRows(indexOf(at), width));
            at = indexOf(start) > 0 || chunk == 0 || chunks[chunk - 1].isPlaceholder() ? NONE : previous(start);
            if (at == NONE || !chunkOf(at).hasEqualRow(indexOf(at), chunkOf(start), indexOf(start), width)) {
                return start;
            }
        }
    }
}
