package dev.orrery.time;

import org.jspecify.annotations.Nullable;

/** An end of an interval, as a cut just before or just after an instant. Open and closed ends then simply compare. */
record Edge(JulianDate time, boolean after) implements Comparable<Edge> {
    static Edge startOf(TimeInterval<?> interval) {
        return new Edge(interval.start(), !interval.isStartIncluded());
    }

    static Edge stopOf(TimeInterval<?> interval) {
        return new Edge(interval.stop(), interval.isStopIncluded());
    }

    <T> TimeInterval<T> to(Edge stop, @Nullable T data) {
        return new TimeInterval<>(time, stop.time, !after, stop.after, data);
    }

    boolean isBefore(Edge other) {
        return compareTo(other) < 0;
    }

    Edge min(Edge other) {
        return isBefore(other) ? this : other;
    }

    Edge max(Edge other) {
        return isBefore(other) ? other : this;
    }

    @Override
    public int compareTo(Edge other) {
        int order = time.compareTo(other.time);
        return order != 0 ? order : Boolean.compare(after, other.after);
    }
}
