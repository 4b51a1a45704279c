package dev.orrery.server.internal.source.track;

import dev.orrery.proto.v1.Interval;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns observations of a value that cannot be interpolated into the intervals in which each holds: from its own time
 * until the next. They may come in any order, as far as the remembered ones reach.
 */
final class Steps {
    private final NavigableMap<Long, Object> observed = new TreeMap<>();

    /** The innermost of the observations that have been forgotten at each end. */
    private long forgottenUpTo = Long.MIN_VALUE;

    private long forgottenFrom = Long.MAX_VALUE;

    /** Whether an observation at this time would have to be placed among forgotten ones. */
    boolean hasForgotten(long time) {
        return time < forgottenUpTo || time > forgottenFrom;
    }

    /** The interval that must now be given this value, or null if it holds there already. */
    @Nullable
    Interval observe(long time, Object value, int memory) {
        Map.Entry<Long, Object> before = observed.floorEntry(time);
        boolean holds = before != null && before.getValue().equals(value);
        Map.Entry<Long, Object> next = observed.higherEntry(time);
        observed.put(time, value);
        if (observed.size() > memory) {
            // Logs run forward or backward, so the next observation will be near this one.
            if (time / 2 - observed.firstKey() / 2 > observed.lastKey() / 2 - time / 2) {
                forgottenUpTo =
                        Math.max(forgottenUpTo, observed.pollFirstEntry().getKey());
            } else {
                forgottenFrom = Math.min(forgottenFrom, observed.pollLastEntry().getKey());
            }
        }
        if (holds) {
            return null;
        }
        Interval.Builder interval = Interval.newBuilder().setStart(time);
        if (next != null) {
            // Equal values overlap, and so become one interval. A log that runs backward would leave one for each row.
            interval.setStop(next.getValue().equals(value) ? next.getKey() : next.getKey() - 1);
        }
        return interval.build();
    }
}
