package dev.orrery.property.internal;

import java.util.Arrays;

/** Up to 128 samples in order of time, as a column of times and a column of rows; or a placeholder for stored ones. */
public final class SampleChunk {
    static final int INDEX_BITS = 7;
    static final int CAPACITY = 1 << INDEX_BITS;

    /** Growing by a fixed step wastes little memory, and copying so few samples costs little. */
    private static final int GROWTH = 32;

    static final long NEVER_STORED = Long.MIN_VALUE;
    private static final long[] NO_TIMES = {};
    private static final double[] NO_ROWS = {};

    /** How the chunk stands to the store, if there is one. */
    enum Status {
        EDITED,
        SAVING,
        SAVED,
        PLACEHOLDER
    }

    long[] times;
    double[] rows;
    int count;
    Status status = Status.EDITED;
    /** The first time under which the store has it. For a placeholder, a time that none of its samples is after. */
    long storedStart = NEVER_STORED;
    /** Set by readers and cleared by a cache, to tell what is still in use. */
    public boolean used;
    /** What a cache has counted this as, or zero while it is in none. */
    public int cachedBytes;
    /** Remembers that all rows are equal. Readers may race to set it, since they all find the same. */
    private boolean knownUniform;

    SampleChunk(int capacity, int width) {
        times = capacity == 0 ? NO_TIMES : new long[capacity];
        rows = capacity == 0 ? NO_ROWS : new double[capacity * width];
    }

    /** A chunk as the store has it, which takes over the arrays. */
    public static SampleChunk stored(long[] times, double[] rows) {
        SampleChunk chunk = new SampleChunk(0, 0);
        chunk.times = times;
        chunk.rows = rows;
        chunk.count = times.length;
        chunk.status = Status.SAVED;
        chunk.storedStart = times[0];
        chunk.used = true;
        return chunk;
    }

    static SampleChunk placeholder(long last) {
        SampleChunk chunk = new SampleChunk(0, 0);
        chunk.status = Status.PLACEHOLDER;
        chunk.storedStart = last;
        return chunk;
    }

    boolean isPlaceholder() {
        return status == Status.PLACEHOLDER;
    }

    long lastTime() {
        return isPlaceholder() ? storedStart : times[count - 1];
    }

    /** Returns whether the chunk is now as the store has it, which it is not if it was edited meanwhile. */
    public boolean finishSaving() {
        status = status == Status.SAVING ? Status.SAVED : status;
        return status == Status.SAVED;
    }

    public long[] copyTimes() {
        return Arrays.copyOf(times, count);
    }

    public double[] copyRows(int width) {
        return Arrays.copyOf(rows, count * width);
    }

    /** About how much memory it takes. */
    public int bytes() {
        return 8 * (times.length + rows.length) + 128;
    }

    /** Adds some of another chunk's samples at the end, beyond the usual capacity if need be. */
    void append(SampleChunk other, int from, int length, int width) {
        if (count + length > times.length) {
            times = Arrays.copyOf(times, 2 * (count + length));
            rows = Arrays.copyOf(rows, times.length * width);
        }
        System.arraycopy(other.times, from, times, count, length);
        System.arraycopy(other.rows, from * width, rows, count * width, length * width);
        count += length;
    }

    /** The index of the last sample no later than a time, or -1. */
    int floor(long time) {
        if (count > 0 && time >= times[count - 1]) {
            return count - 1;
        }
        int found = Arrays.binarySearch(times, 0, count, time);
        return found >= 0 ? found : ~found - 1;
    }

    /** The chunk must not be full. {@code expected} samples, this one included, are on their way. */
    void insert(int index, long time, double[] source, int offset, int width, int expected) {
        if (count == times.length) {
            int step = count == 0 ? 1 : count < 8 ? 8 : (count / GROWTH + 1) * GROWTH;
            int capacity = Math.min(CAPACITY, Math.max(step, count + expected));
            times = Arrays.copyOf(times, capacity);
            rows = Arrays.copyOf(rows, capacity * width);
        }
        if (index < count) {
            move(index, index + 1, width);
        }
        count++;
        times[index] = time;
        replace(index, source, offset, width);
    }

    void replace(int index, double[] source, int offset, int width) {
        System.arraycopy(source, offset, rows, index * width, width);
        knownUniform = false;
    }

    void remove(int from, int to, int width) {
        move(to, from, width);
        count -= to - from;
    }

    private void move(int from, int to, int width) {
        System.arraycopy(times, from, times, to, count - from);
        System.arraycopy(rows, from * width, rows, to * width, (count - from) * width);
    }

    /** Moves the later half into a new chunk. */
    SampleChunk split(int width) {
        int half = count / 2;
        SampleChunk later = new SampleChunk(count - half, width);
        later.count = count - half;
        System.arraycopy(times, half, later.times, 0, later.count);
        System.arraycopy(rows, half * width, later.rows, 0, later.count * width);
        count = half;
        times = Arrays.copyOf(times, half);
        rows = Arrays.copyOf(rows, half * width);
        return later;
    }

    /** The lowest index from which all rows up to {@code index} are equal. */
    int startOfEqualRows(int index, int width) {
        int start = knownUniform ? 0 : index;
        while (start > 0 && hasEqualRow(start - 1, this, start, width)) {
            start--;
        }
        if (start == 0 && index == count - 1) {
            knownUniform = true;
        }
        return start;
    }

    boolean hasEqualRow(int index, SampleChunk other, int otherIndex, int width) {
        return Arrays.equals(
                rows, index * width, (index + 1) * width, other.rows, otherIndex * width, (otherIndex + 1) * width);
    }
}
