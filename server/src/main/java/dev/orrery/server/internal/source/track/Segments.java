package dev.orrery.server.internal.source.track;

import dev.orrery.proto.v1.Interpolation;
import dev.orrery.proto.v1.Interval;
import dev.orrery.server.internal.source.input.IngestOptions;

/** The spans of the parts of a track, between which it has no position. */
public final class Segments {
    private Segments() {}

    /** If the user asked for forward extrapolation, a segment lasts until a later one takes over. */
    public static Interval interval(long first, long last, IngestOptions options) {
        Interval.Builder interval = Interval.newBuilder().setStart(first);
        boolean goesOn = options.interpolation().getForward() != Interpolation.Extrapolation.NONE
                || options.interpolation().getStaleDuration() > 0;
        return (goesOn ? interval : interval.setStop(last)).build();
    }
}
