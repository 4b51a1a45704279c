package dev.orrery.property;

import java.time.Duration;

/** Arithmetic on TAI nanoseconds that cannot overflow. The extremes of {@code long} stand for "unbounded". */
final class Nanos {
    private Nanos() {}

    static double secondsBetween(long from, long to) {
        long difference = to - from;
        boolean overflowed = ((to ^ from) & (to ^ difference)) < 0;
        return (overflowed ? (double) to - (double) from : (double) difference) / 1e9;
    }

    static long of(Duration duration) {
        return duration.toSeconds() >= Long.MAX_VALUE / 1_000_000_000 ? Long.MAX_VALUE : duration.toNanos();
    }

    static long after(long time, Duration duration) {
        long sum = time + of(duration);
        return sum < time || of(duration) == Long.MAX_VALUE ? Long.MAX_VALUE : sum;
    }

    static long before(long time, Duration duration) {
        long difference = time - of(duration);
        return difference > time || of(duration) == Long.MAX_VALUE ? Long.MIN_VALUE : difference;
    }
}
