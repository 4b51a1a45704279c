package dev.orrery.server.internal.stream;

import dev.orrery.proto.internal.Wire;
import java.time.Duration;
import java.util.function.Supplier;

/** How far a live clock is behind the present. It follows a target by playing a little slow or fast, and never jumps. */
final class PlayoutDelay {
    /** Seconds of delay for each second. Too little delay shows, so it grows faster than it shrinks. */
    private static final double GROWTH = 0.25;

    private static final double SHRINKAGE = 0.05;
    /** A change of pace costs a correction for every entity, so a surplus below this many seconds is left alone. */
    private static final double TOLERATED_SURPLUS = 0.3;

    private final Supplier<Duration> target;
    private double seconds;
    private boolean shrinking;

    PlayoutDelay(Supplier<Duration> target) {
        this.target = target;
        this.seconds = Wire.seconds(target.get());
    }

    double seconds() {
        return seconds;
    }

    void advance(double elapsedSeconds) {
        double wanted = Wire.seconds(target.get());
        shrinking = seconds - wanted > (shrinking ? 0 : TOLERATED_SURPLUS);
        if (shrinking) {
            seconds = Math.max(wanted, seconds - SHRINKAGE * elapsedSeconds);
        } else if (wanted > seconds) {
            seconds = Math.min(wanted, seconds + GROWTH * elapsedSeconds);
        }
    }
}
