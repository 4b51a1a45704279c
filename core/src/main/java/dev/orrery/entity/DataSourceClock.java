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
        /** The clock runs on. */
        UNBOUNDED,
        /** It stops there. */
        CLAMPED,
        /** At the stop it goes back to the start. */
        LOOP_STOP
    }

    /** What drives the clock. */
    public enum Step {
        /** Each frame drawn adds the multiplier's number of seconds. */
        TICK_DEPENDENT,
        /** Real time, times the multiplier. */
        SYSTEM_CLOCK_MULTIPLIER,
        /** The present. */
        SYSTEM_CLOCK
    }
}
