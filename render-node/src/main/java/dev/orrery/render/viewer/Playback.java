package dev.orrery.render.viewer;

import dev.orrery.client.DatasetInfo;
import dev.orrery.client.Subscription;
import dev.orrery.entity.DataSourceClock;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import org.jspecify.annotations.Nullable;

/**
 * How a dataset is played when the user has not said.
 *
 * @param start where a replay begins, or null to follow the present
 * @param typical the time of a replay that stands for the whole, for a still picture or for aiming the camera
 * @param loop what a replay goes round, if it does
 * @param clamp what a replay stops at the end of, if it does
 */
record Playback(
        @Nullable JulianDate start,
        @Nullable JulianDate typical,
        double speed,
        @Nullable TimeInterval<Void> loop,
        @Nullable TimeInterval<Void> clamp) {
    static final double FRAMES_PER_SECOND = 20;

    private static final Playback LIVE = new Playback(null, null, 1, null, null);

    /** Data as fresh as this is taken to be still arriving. It is how long a feed's last position is held. */
    private static final double LIVE_SECONDS = 600;

    /** A recording with no clock is sped up, if need be, to take this long. */
    private static final double REPLAY_SECONDS = 120;

    static Playback of(DatasetInfo info, JulianDate now) {
        DataSourceClock clock = info.clock();
        TimeInterval<Void> span = info.span();
        if (clock != null) {
            return of(clock, info.middle().filter(clock.interval()::contains).orElse(clock.currentTime()));
        }
        if (span == null
                || (now.secondsUntil(span.start()) < LIVE_SECONDS && span.stop().secondsUntil(now) < LIVE_SECONDS)) {
            return LIVE;
        }
        double seconds = span.start().secondsUntil(span.stop());
        return seconds > 0
                ? new Playback(
                        span.start(), info.middle().orElseThrow(), Math.max(1, seconds / REPLAY_SECONDS), span, null)
                : pausedAt(span.start());
    }

    static Playback pausedAt(JulianDate time) {
        return new Playback(time, time, 0, null, null);
    }

    private static Playback of(DataSourceClock clock, JulianDate typical) {
        if (clock.step() == DataSourceClock.Step.SYSTEM_CLOCK) {
            return LIVE;
        }
        TimeInterval<Void> interval = clock.interval();
        boolean bounded = interval.firstTaiNanos() > Long.MIN_VALUE && interval.lastTaiNanos() < Long.MAX_VALUE;
        boolean loops = clock.range() == DataSourceClock.Range.LOOP_STOP
                && bounded
                && interval.start().isBefore(interval.stop());
        boolean stops = !loops && clock.range() != DataSourceClock.Range.UNBOUNDED;
        return new Playback(
                clock.currentTime(), typical, clock.multiplier(), loops ? interval : null, stops ? interval : null);
    }

    boolean isLive() {
        return start == null;
    }

    /** The one instant that stands for this playback. */
    Playback still() {
        return typical == null ? this : pausedAt(typical);
    }

    /** What should play once the clock has reached a time: this, or a pause if it has run out. */
    Playback after(JulianDate time) {
        if (clamp != null && speed > 0 && time.isAfter(clamp.stop())) {
            return pausedAt(clamp.stop());
        }
        return clamp != null && speed < 0 && time.isBefore(clamp.start()) ? pausedAt(clamp.start()) : this;
    }

    Subscription subscription() {
        Subscription clock =
                start == null ? Subscription.live() : Subscription.from(start).speed(speed);
        // A millimetre, the finest there is, costs nothing in a picture that stands still.
        return (loop == null ? clock : clock.loop(loop)).rate(FRAMES_PER_SECOND).tolerance(speed == 0 ? 0.001 : 0.01);
    }
}
