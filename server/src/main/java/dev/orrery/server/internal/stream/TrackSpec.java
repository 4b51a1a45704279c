package dev.orrery.server.internal.stream;

import static dev.orrery.server.internal.stream.ClockSpec.inRange;

import dev.orrery.geo.ReferenceFrame;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Subscribe;
import dev.orrery.proto.v1.TrackWindow;
import dev.orrery.server.internal.Refused;
import org.jspecify.annotations.Nullable;

/**
 * A checked request to follow a track. Subscriptions on one clock with equal ones share their updates.
 *
 * @param frame null for that of the entity's own positions
 */
record TrackSpec(
        String entity,
        long trailNanos,
        long leadNanos,
        double tolerance,
        @Nullable ReferenceFrame frame) {
    private static final double LONGEST_SECONDS = 1e9;

    static TrackSpec of(Subscribe request) {
        TrackWindow window = request.getTrack();
        if (request.hasFilter()) {
            throw Refused.badInput("a subscription to a track takes no filter");
        }
        long trail = Math.round(1e9 * inRange(window.getTrail(), 0, LONGEST_SECONDS, "the trail in seconds"));
        long lead = Math.round(1e9 * inRange(window.getLead(), 0, LONGEST_SECONDS, "the lead in seconds"));
        if (trail + lead == 0) {
            throw Refused.badInput("a track needs a trail or a lead above zero");
        }
        return new TrackSpec(
                window.getEntity(), trail, lead, ViewSpec.of(request).tolerance(), Wire.frame(window.getAxes()));
    }

    long startAt(long nanos) {
        return Math.max(nanos, Long.MIN_VALUE + 1 + trailNanos) - trailNanos;
    }

    long stopAt(long nanos) {
        return Math.min(nanos, Long.MAX_VALUE - 1 - leadNanos) + leadNanos;
    }
}
