package dev.orrery.property;

import static dev.orrery.property.SampleChunk.CAPACITY;
import static dev.orrery.property.SampleChunk.INDEX_BITS;

import java.util.Arrays;

/**
 * Samples with distinct times, in order, in chunks that are never empty. An insertion anywhere moves at most one
 * chunk's samples. A cursor names a sample by chunk and index, and holds until the next change.
 */
final class SampleSeries {
    static final int NONE = -1;

    private static final SampleChunk[] NO_CHUNKS = {};
    private static final long[] NO_STARTS = {};

    /** Doubles in a row: the value, then each derivative. */
    final int width;

    private SampleChunk[] chunks = NO_CHUNKS;
    /** Each chunk's first time, so that a search touches one array. */
    private long[] starts = NO_STARTS;

    private int chunkCount;
    private int size;

    SampleSeries(int width) {
        this.width = width;
    }

    int size() {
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

    int last() {
        return chunkCount == 0 ? NONE : cursor(chunkCount - 1, chunks[chunkCount - 1].count - 1);
    }

    /** After {@link #NONE} comes the first sample. */
    int next(int cursor) {
        if (cursor != NONE && indexOf(cursor) + 1 < chunkOf(cursor).count) {
            return cursor + 1;
        }
        int chunk = (cursor >> INDEX_BITS) + 1;
        return chunk < chunkCount ? cursor(chunk, 0) : NONE;
    }

    int previous(int cursor) {
        if (indexOf(cursor) > 0) {
            return cursor - 1;
        }
        int chunk = (cursor >> INDEX_BITS) - 1;
        return chunk < 0 ? NONE : cursor(chunk, chunks[chunk].count - 1);
    }

    long time(int cursor) {
        return chunkOf(cursor).times[indexOf(cursor)];
    }

    void copyRow(int cursor, double[] destination, int offset, int length) {
        double[] rows = chunkOf(cursor).rows;
        int from = indexOf(cursor) * width;
        for (int i = 0; i < length; i++) {
            destination[offset + i] = rows[from + i];
        }
    }

    /** The last sample no later than a time. */
    int floor(long time) {
        int chunk = chunkAt(time);
        return chunk < 0 ? NONE : cursor(chunk, chunks[chunk].floor(time));
    }

    /** The same, but quicker if the answer is the sample after {@code hint}. Any number is safe as a hint. */
    int floor(long time, int hint) {
        if (hint >= 0 && hint >> INDEX_BITS < chunkCount) {
            SampleChunk chunk = chunkOf(hint);
            int index = indexOf(hint) + 1;
            if (index + 1 < chunk.count && chunk.times[index] <= time && time < chunk.times[index + 1]) {
                return hint + 1;
            }
        }
        return floor(time);
    }

    /** The first sample no earlier than a time. */
    int ceiling(long time) {
        int floor = floor(time);
        return floor != NONE && time(floor) == time ? floor : next(floor);
    }

    private int chunkAt(long time) {
        if (chunkCount > 0 && time >= starts[chunkCount - 1]) {
            return chunkCount - 1;
        }
        int found = Arrays.binarySearch(starts, 0, chunkCount, time);
        return found >= 0 ? found : ~found - 1;
    }

    /** Adds or replaces a sample. {@code expected} counts it and those that follow at once, to size the arrays. */
    void put(long time, double[] source, int offset, int expected) {
        if (chunkCount == 0) {
            addChunk(0, new SampleChunk(Math.min(expected, CAPACITY), width));
        }
        int at = Math.max(0, chunkAt(time));
        SampleChunk chunk = chunks[at];
        int index = chunk.floor(time) + 1;
        if (index > 0 && chunk.times[index - 1] == time) {
            chunk.replace(index - 1, source, offset, width);
            return;
        }
        if (chunk.count == CAPACITY) {
            if (index == 0 || (index == CAPACITY && at == chunkCount - 1)) {
                // At either end a new chunk begins, so that samples in order or in reverse leave full chunks.
                at += index == 0 ? 0 : 1;
                addChunk(at, new SampleChunk(0, width));
                index = 0;
            } else {
                addChunk(at + 1, chunk.split(width));
                starts[at + 1] = chunks[at + 1].times[0];
                if (index > chunk.count) {
                    index -= chunk.count;
                    at++;
                }
            }
        }
        chunks[at].insert(index, time, source, offset, width, expected);
        if (index == 0) {
            starts[at] = time;
        }
        size++;
    }

    private void addChunk(int at, SampleChunk chunk) {
        if (chunkCount == chunks.length) {
            chunks = Arrays.copyOf(chunks, chunkCount + chunkCount / 2 + 1);
            starts = Arrays.copyOf(starts, chunks.length);
        }
        System.arraycopy(chunks, at, chunks, at + 1, chunkCount - at);
        System.arraycopy(starts, at, starts, at + 1, chunkCount - at);
        chunks[at] = chunk;
        chunkCount++;
    }

    /** Removes the samples from {@code first} to {@code last}, both included, and returns how many there were. */
    int remove(long first, long last) {
        int before = size;
        int kept = Math.max(0, chunkAt(first));
        for (int at = kept; at < chunkCount; at++) {
            SampleChunk chunk = chunks[at];
            if (starts[at] <= last) {
                int from = first == Long.MIN_VALUE ? 0 : chunk.floor(first - 1) + 1;
                int to = Math.max(from, chunk.floor(last) + 1);
                chunk.remove(from, to, width);
                size -= to - from;
            }
            if (chunk.count > 0) {
                chunks[kept] = chunk;
                starts[kept++] = chunk.times[0];
            }
        }
        if (kept < chunkCount) {
            chunks = Arrays.copyOf(chunks, kept);
            starts = Arrays.copyOf(starts, kept);
            chunkCount = kept;
        }
        return before - size;
    }

    /** The earliest sample from which all rows up to this one are equal. */
    int startOfEqualRows(int cursor) {
        int at = cursor;
        while (true) {
            int start = cursor(at >> INDEX_BITS, chunkOf(at).startOfEqualRows(indexOf(at), width));
            at = previous(start);
            if (at == NONE || !chunkOf(at).hasEqualRow(indexOf(at), chunkOf(start), indexOf(start), width)) {
                return start;
            }
        }
    }
}
