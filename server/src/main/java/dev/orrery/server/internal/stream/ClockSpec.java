package dev.orrery.server.internal.stream;

import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.ReplayClock;
import dev.orrery.proto.v1.Subscribe;
import dev.orrery.server.internal.Limit;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A checked request for a clock. Subscriptions with equal ones can share an evaluation, if they are also at the same time.
 *
 * @param from null for live
 * @param delay null to follow the dataset's arrivals
 */
public record ClockSpec(
        double rate,
        @Nullable JulianDate from,
        double speed,
        @Nullable TimeInterval<Void> loop,
        @Nullable Duration delay) {
    private static final double SLOWEST_RATE = 0.001;
    private static final double FASTEST_SPEED = 1e9;
    private static final double LONGEST_DELAY_SECONDS = 86_400;

    static ClockSpec of(Subscribe request, Limits limits) {
        if (request.getRate() > limits.rate()) {
            throw limits.refusal(Limit.RATE, "the rate of " + request.getRate() + " frames a second");
        }
        double rate = request.getRate() == 0
                ? Protocol.DEFAULT_RATE
                : inRange(request.getRate(), SLOWEST_RATE, limits.rate(), "the rate");
        if (!request.hasReplay()) {
            double delay = inRange(request.getLive().getDelay(), 0, LONGEST_DELAY_SECONDS, "the delay in seconds");
            return new ClockSpec(
                    rate,
                    null,
                    1,
                    null,
                    request.getLive().hasDelay() ? Duration.ofNanos(Math.round(delay * 1e9)) : null);
        }
        ReplayClock replay = request.getReplay();
        TimeInterval<Void> loop = replay.hasLoop() ? Wire.interval(replay.getLoop()) : null;
        if (loop != null
                && (loop.duration().isZero()
                        || loop.start().equals(JulianDate.MINIMUM)
                        || loop.stop().equals(JulianDate.MAXIMUM))) {
            throw Refused.badInput("a loop needs a start, and a later stop");
        }
        if (replay.getFrom() == Long.MIN_VALUE || replay.getFrom() == Long.MAX_VALUE) {
            throw Refused.badInput("a replay must start within the years 1708 to 2291");
        }
        return new ClockSpec(
                rate,
                JulianDate.ofTaiNanos(replay.getFrom()),
                inRange(speedOf(replay), -FASTEST_SPEED, FASTEST_SPEED, "the speed"),
                loop,
                Duration.ZERO);
    }

    static double inRange(double value, double least, double most, String what) {
        if (!(value >= least && value <= most)) {
            throw Refused.badInput(
                    what + " must be from " + plain(least) + " to " + plain(most) + ", not " + plain(value));
        }
        return value;
    }

    private static String plain(double number) {
        return Double.isFinite(number) && Math.abs(number) < 1e15
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : Double.toString(number);
    }

    /** A clock that is this little behind catches up frame by frame. One that is further behind leaves frames out. */
    long catchUpNanos() {
        return from == null ? 100_000_000 : 250_000_000;
    }

    long periodNanos() {
        return Math.round(1e9 / rate);
    }

    public static double speedOf(ReplayClock replay) {
        return replay.hasSpeed() ? replay.getSpeed() : 1;
    }
}
