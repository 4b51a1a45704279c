package dev.orrery.property.internal;

import static dev.orrery.property.internal.SampleChunk.CAPACITY;
import static dev.orrery.property.internal.SampleChunk.INDEX_BITS;
import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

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
            size += chunk(at).count;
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
        return chunk(cursor >> INDEX_BITS);
    }

    /** A chunk that a cursor is about to enter, for the sake of a time. */
    private SampleChunk enter(int at, long time) {
        SampleChunk chunk = chunk(at);
        if (chunk.isPlaceholder()) {
            throw new NotInMemory(Math.max(start(at), Math.min(time, chunk.lastTime())));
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

    /** The sample some places later, or earlier, if it is in the same chunk; and else {@link #NONE}. */
    public int nearby(int cursor, int places) {
        int index = indexOf(cursor) + places;
        return index >= 0 && index < chunkOf(cursor).count ? cursor + places : NONE;
    }

    /** Copies {@code count} samples from a cursor on: their times, and the first {@code length} doubles of their rows. */
    public void copyWindow(int first, int count, long[] times, double[] rows, int length) {
        SampleChunk chunk = chunkOf(first);
        int at = first >> INDEX_BITS;
        int index = indexOf(first);
        for (int i = 0, offset = 0, end = count * length; offset < end; offset += length) {
            if (index == chunk.count) {
                chunk = enter(++at, Long.MIN_VALUE);
                index = 0;
            }
            times[i++] = chunk.time(index);
            chunk.copyRow(index++, rows, offset, length);
        }
    }

    public long time(int cursor) {
        return chunkOf(cursor).time(indexOf(cursor));
    }

    public void copyRow(int cursor, double[] destination, int offset, int length) {
        chunkOf(cursor).copyRow(indexOf(cursor), destination, offset, length);
    }

    /** The last sample no later than a time. */
    public int floor(long time) {
        int at = chunkAt(time);
        if (at < 0) {
            return NONE;
        }
        SampleChunk chunk = enter(at, time);
        if (backing != null && chunk.status == SampleChunk.Status.SAVED) {
            backing.foundInMemory();
        }
        return cursor(at, chunk.floor(time));
    }

    /** The same, but quicker if the answer is {@code hint} or a sample beside it. Any number is safe as a hint. */
    public int floor(long time, int hint) {
        int near = floorNear(time, hint);
        return near == NONE ? floor(time) : near;
    }

    /** The chunk that a cursor, which may be out of date, points into. Any number is safe, and it never loads. */
    public @Nullable SampleChunk chunkNear(int hint) {
        return hint < 0 || hint >> INDEX_BITS >= chunkCount ? null : chunkOf(hint);
    }

    /** {@link #NONE} unless the answer is {@code hint} or a sample beside it, inside one chunk. */
    private int floorNear(long time, int hint) {
        SampleChunk chunk = chunkNear(hint);
        int index = indexOf(hint);
        if (chunk == null || index + 1 >= chunk.count) {
            return NONE;
        }
        int found = time >= chunk.time(index + 1) ? index + 1 : time >= chunk.time(index) ? index : index - 1;
        if (found < 0 || found + 1 == chunk.count || time < chunk.time(found) || time >= chunk.time(found + 1)) {
            return NONE;
        }
        chunk.used = true;
        return hint + found - index;
    }

    /** 1 or -1 if the neighbouring chunk that a cursor is nearer to is only in the store, and else 0. */
    public int directionOfStored(int cursor) {
        if (backing == null || cursor == NONE) {
            return 0;
        }
        int direction = 2 * indexOf(cursor) >= chunkOf(cursor).count ? 1 : -1;
        int at = (cursor >> INDEX_BITS) + direction;
        return at >= 0 && at < chunkCount && chunk(at).isPlaceholder() ? direction : 0;
    }

    /** Tells the store of the neighbouring chunk that a reader at this cursor is nearer to. */
    public void readAhead(int cursor) {
        int direction = directionOfStored(cursor);
        if (direction != 0) {
            int at = (cursor >> INDEX_BITS) + direction;
            requireNonNull(backing)
                    .readAhead(direction > 0 ? start(at) : chunk(at).lastTime(), direction);
        }
    }

    /** Like {@link #chunkAt}, and what it finds is in memory. */
    private int loadedChunkAt(long time) {
        while (needsLoading(time)) {
            requireNonNull(backing).load(Math.min(time, chunk(chunkAt(time)).lastTime()));
        }
        return chunkAt(time);
    }

    /** Copies the earliest samples from {@code first} to {@code last} into a chunk of any size. */
    public SampleChunk copy(long first, long last, int limit) {
        SampleChunk copy = new SampleChunk(width);
        for (long from = isEmpty() ? first : Math.max(first, start(0));
                !isEmpty() && from <= last && copy.count < limit; ) {
            int at = loadedChunkAt(from);
            SampleChunk chunk = chunk(at);
            int start = chunk.floor(from - 1) + 1;
            copy.append(chunk, start, Math.min(chunk.floor(last) + 1 - start, limit - copy.count));
            if (at + 1 == chunkCount) {
                break;
            }
            from = start(at + 1);
        }
        return copy;
    }

    /** Adds or replaces a sample. {@code expected} counts it and those that follow at once, to size the arrays. */
    public void put(long time, double[] source, int offset, int expected) {

        if (last != null && last.tryAppend(time, source, offset)) {
            edit(last);
        } else {
            insert(time, source, offset, expected);
        }
    }

    private void insert(long time, double[] source, int offset, int expected) {
        int at = chunkAt(time);
        // Beyond the stored samples a new chunk begins, so that a live feed never waits for the store.
        if (isEmpty()
                || (chunk(Math.max(0, at)).isPlaceholder()
                        && (at < 0 || time > chunk(at).lastTime()))) {
            addNewChunk(++at, time);
        } else {
            at = at < 0 ? 0 : chunk(at).isPlaceholder() ? loadedChunkAt(time) : at;
        }
        SampleChunk chunk = chunk(at);
        int index = chunk.floor(time) + 1;
        if (index > 0 && chunk.time(index - 1) == time) {
            edit(chunk);
            chunk.replace(index - 1, source, offset);
            return;
        }
        int room = expected;
        if (chunk.count == CAPACITY) {
            if (index == 0 || (index == CAPACITY && at == chunkCount - 1)) {
                // At either end a new chunk begins, so that samples in order or in reverse leave full chunks.
                at += index == 0 ? 0 : 1;
                addNewChunk(at, time);
                // A paged series that fills a chunk within two checkpoints has no time to waste spare room.
                room = backing == null || chunk.saves > 2 ? expected : CAPACITY;
                index = 0;
            } else {
                edit(chunk);
                SampleChunk later = chunk.split();
                addChunk(at + 1, later, later.time(0));
                if (index > chunk.count) {
                    index -= chunk.count;
                    at++;
                }
            }
        }
        edit(chunk(at));
        chunk(at).insert(index, time, source, offset, room);
        if (index == 0) {
            set(at, chunk(at), time);
        }
    }

    private void addNewChunk(int at, long start) {
        addChunk(at, new SampleChunk(width), start);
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
            SampleChunk chunk = chunk(at);
            if (start(at) >= first && chunk.lastTime() <= last) {
                forget(at);
                any = true;
                continue;
            }
            int start = first == Long.MIN_VALUE ? 0 : chunk.floor(first - 1) + 1;
            int end = chunk.floor(last) + 1;
            if (start < end) {
                edit(chunk);
                chunk.remove(start, end);
                any = true;
            }
            set(kept++, chunk, chunk.time(0));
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
            int start = cursor(chunk, chunkOf(at).startOfEqualRows(indexOf(at)));
            at = indexOf(start) > 0 || chunk == 0 || chunk(chunk - 1).isPlaceholder() ? NONE : previous(start);
            if (at == NONE || !chunkOf(at).hasEqualRow(indexOf(at), chunkOf(start), indexOf(start))) {
                return start;
            }
        }
    }
}
