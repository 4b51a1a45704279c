package dev.orrery.render.viewer;

import static org.joml.Math.clamp;

import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import org.jspecify.annotations.Nullable;

/** The part of the data's span that the timeline shows. Places on it are shares of its width, from 0 to 1. */
final class TimeWindow {
    private static final double SHORTEST_SECONDS = 1;

    private TimeInterval<Void> span;

    /** Null while it shows the whole span, however that grows. */
    private @Nullable TimeInterval<Void> zoomed;

    TimeWindow(TimeInterval<Void> span) {
        this.span = span;
    }

    TimeInterval<Void> span() {
        return span;
    }

    TimeInterval<Void> shown() {
        return zoomed == null ? span : zoomed;
    }

    boolean isZoomed() {
        return zoomed != null;
    }

    double seconds() {
        return secondsOf(shown());
    }

    void setSpan(TimeInterval<Void> newSpan) {
        span = newSpan;
    }

    double shareOf(JulianDate time) {
        return shown().start().secondsUntil(time) / Math.max(seconds(), 1e-9);
    }

    /** Never outside the span. */
    JulianDate timeAt(double share) {
        double offset = span.start().secondsUntil(shown().start()) + share * seconds();
        return offset >= secondsOf(span) ? span.stop() : span.start().plusSeconds(Math.max(0, offset));
    }

    /** The time at a place stays there. */
    void zoom(double factor, double share) {
        double seconds = Math.max(SHORTEST_SECONDS, factor * seconds());
        place(timeAt(share), share, seconds);
    }

    void showAround(JulianDate time, double seconds) {
        place(time, 0.9, seconds);
    }

    void slide(double byShare) {
        place(shown().start(), -byShare, seconds());
    }

    /** Slides if need be, so that a running clock stays in sight. */
    void keep(JulianDate time) {
        double share = shareOf(time);
        if (zoomed != null && (share < 0 || share > 1)) {
            place(time, share < 0 ? 0.9 : 0.1, seconds());
        }
    }

    private void place(JulianDate time, double share, double seconds) {
        double slack = secondsOf(span) - seconds;
        if (slack <= 0) {
            zoomed = null;
        } else {
            double offset = clamp(0, slack, span.start().secondsUntil(time) - share * seconds);
            JulianDate start = span.start().plusSeconds(offset);
            zoomed = TimeInterval.closed(start, offset == slack ? span.stop() : start.plusSeconds(seconds));
        }
    }

    private static double secondsOf(TimeInterval<Void> interval) {
        return interval.start().secondsUntil(interval.stop());
    }
}
