package dev.orrery.time;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** An immutable span of time with open or closed ends, and optional data. It is empty if no instant lies in it. */
public record TimeInterval<T>(
        JulianDate start,
        JulianDate stop,
        boolean isStartIncluded,
        boolean isStopIncluded,
        @Nullable T data) {
    /** All of time. */
    public static final TimeInterval<Void> ALL = closed(JulianDate.MINIMUM, JulianDate.MAXIMUM);

    /** No time at all. It is not the only empty interval, so ask {@link #isEmpty} and do not compare. */
    public static final TimeInterval<Void> EMPTY = closedOpen(JulianDate.MINIMUM, JulianDate.MINIMUM);

    public TimeInterval {
        requireNonNull(start, "start");
        requireNonNull(stop, "stop");
    }

    /** Includes both ends. */
    public static TimeInterval<Void> closed(JulianDate start, JulianDate stop) {
        return new TimeInterval<>(start, stop, true, true, null);
    }

    /** Includes the start but not the stop. */
    public static TimeInterval<Void> closedOpen(JulianDate start, JulianDate stop) {
        return new TimeInterval<>(start, stop, true, false, null);
    }

    /**
     * Reads ISO 8601 {@code start/stop}, {@code start/duration} or {@code duration/stop}. Both ends are included.
     *
     * @throws DateTimeParseException naming what is wrong
     */
    public static TimeInterval<Void> parse(String text) {
        String[] ends = text.split("/", -1);
        if (ends.length != 2) {
            throw new DateTimeParseException(
                    Iso8601.quote(text) + " is not an ISO 8601 interval: expected start/stop", text, 0);
        }
        if (ends[0].startsWith("P")) {
            JulianDate stop = JulianDate.parse(ends[1]);
            return closed(IsoDuration.parse(ends[0]).after(ends[1], -1), stop);
        }
        JulianDate start = JulianDate.parse(ends[0]);
        return closed(
                start,
                ends[1].startsWith("P") ? IsoDuration.parse(ends[1]).after(ends[0], 1) : JulianDate.parse(ends[1]));
    }

    public <U> TimeInterval<U> withData(@Nullable U newData) {
        return new TimeInterval<>(start, stop, isStartIncluded, isStopIncluded, newData);
    }

    public boolean isEmpty() {
        return !Edge.startOf(this).isBefore(Edge.stopOf(this));
    }

    public boolean contains(JulianDate time) {
        return !startsAfter(time) && !endsBefore(time);
    }

    boolean startsAfter(JulianDate time) {
        return start.compareTo(time) > (isStartIncluded ? 0 : -1);
    }

    boolean endsBefore(JulianDate time) {
        return stop.compareTo(time) < (isStopIncluded ? 0 : 1);
    }

    /** Zero if empty. */
    public Duration duration() {
        return isEmpty() ? Duration.ZERO : start.until(stop);
    }

    /** The first whole nanosecond inside, in the terms of {@link JulianDate#toTaiNanos}. */
    public long firstTaiNanos() {
        long nanos = start.toTaiNanos();
        return isStartIncluded || nanos == Long.MIN_VALUE || nanos == Long.MAX_VALUE ? nanos : nanos + 1;
    }

    /** The last whole nanosecond inside, in the terms of {@link JulianDate#toTaiNanos}. */
    public long lastTaiNanos() {
        long nanos = stop.toTaiNanos();
        return isStopIncluded || nanos == Long.MIN_VALUE || nanos == Long.MAX_VALUE ? nanos : nanos - 1;
    }

    /** The time in both, which may be empty, with this interval's data. */
    public TimeInterval<T> intersect(TimeInterval<?> other) {
        return Edge.startOf(this).max(Edge.startOf(other)).to(Edge.stopOf(this).min(Edge.stopOf(other)), data);
    }

    /** The time in both, with data made from both. If that time is empty, {@code merge} is not called. */
    public <U, R> TimeInterval<R> intersect(
            TimeInterval<U> other, BiFunction<? super @Nullable T, ? super @Nullable U, ? extends @Nullable R> merge) {
        TimeInterval<T> both = intersect(other);
        return both.withData(both.isEmpty() ? null : merge.apply(data, other.data));
    }

    /** {@code start/stop} in the shortest exact form. ISO 8601 cannot say whether the ends are included. */
    public String toIso8601() {
        return start + "/" + stop;
    }

    /** {@code start/stop}, rounded to a number of digits of a second. */
    public String toIso8601(int digits) {
        return start.toIso8601(digits) + "/" + stop.toIso8601(digits);
    }

    @Override
    public String toString() {
        return (isStartIncluded ? "[" : "(") + start + ", " + stop + (isStopIncluded ? "]" : ")")
                + (data == null ? "" : " " + data);
    }
}
