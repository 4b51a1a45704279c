package dev.orrery.property;

import dev.orrery.time.JulianDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A copy of some samples, as columns. Each sample has a row of {@code width} doubles: its value, then its derivatives. */
public final class Samples {
    private final long[] taiNanos;
    private final double[] rows;
    private final int width;

    /** Wraps the arrays without copying them. */
    public Samples(long[] taiNanos, double[] rows, int width) {
        if (rows.length != (long) taiNanos.length * width) {
            throw new IllegalArgumentException(
                    taiNanos.length + " times do not go with " + rows.length + " numbers in rows of " + width);
        }
        this.taiNanos = taiNanos;
        this.rows = rows;
        this.width = width;
    }

    /** The number of samples. */
    public int size() {
        return taiNanos.length;
    }

    /** The number of doubles in a row. */
    public int width() {
        return width;
    }

    public JulianDate time(int index) {
        return JulianDate.ofTaiNanos(taiNanos[index]);
    }

    /** The column of times itself, in the terms of {@link JulianDate#toTaiNanos}. */
    public long[] taiNanos() {
        return taiNanos;
    }

    /** The column of rows itself. */
    public double[] rows() {
        return rows;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Samples that
                && width == that.width
                && Arrays.equals(taiNanos, that.taiNanos)
                && Arrays.equals(rows, that.rows);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(taiNanos) + Arrays.hashCode(rows);
    }
}
