package dev.orrery.entity;

import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;

/**
 * How the author of some data suggests that it be played: CZML's document clock.
 *
 * @param multiplier seconds of data for each second of the viewer's time
 */
public record DataSourceClock(
        TimeInterval<Void> interval, JulianDate currentTime, double multiplier, Range range, Step step) {
    /** What happens at the ends of the interval. */
    public enum Range {
        UNBOUNDED,
        CLAMPED,
        LOOP_STOP
    }

    /** What drives the clock. */
    public enum Step {
        TICK_DEPENDENT,
        SYSTEM_CLOCK_MULTIPLIER,
        SYSTEM_CLOCK
    }
}
