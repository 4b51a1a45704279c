package dev.orrery.property;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.geo.Cartesian3;
import dev.orrery.time.JulianDate;
import org.jspecify.annotations.Nullable;

/** Finds the segment of any property that gives positions, through whatever wraps its samples. */
final class PositionSegments {
    private PositionSegments() {}

    static void find(@Nullable Property<?> position, long nanos, Segment segment) {
        segment.earth = null;
        segment.borrowed = false;
        segment.opaque = false;
        descend(position, nanos, segment);
    }

    private static void descend(@Nullable Property<?> position, long nanos, Segment segment) {
        if (position == null) {
            segment.absent(Long.MIN_VALUE, Long.MAX_VALUE);
        } else if (position instanceof SampledProperty<?> samples
                && samples.type().equals(Packable.CARTESIAN3)) {
            samples.findSegment(nanos, segment);
        } else if (position instanceof InertialProperty<?> inertial) {
            segment.earth = inertial.earth();
            descend(inertial.inertial(), nanos, segment);
        } else if (position instanceof CompositeProperty || position instanceof ReferenceProperty) {
            Source source = Source.of(position, JulianDate.ofTaiNanos(nanos));
            segment.borrowed |= source.borrowed();
            descend(source.property(), nanos, segment);
            segment.narrow(source.span());
        } else {
            JulianDate time = JulianDate.ofTaiNanos(nanos);
            segment.begin(
                    Long.MIN_VALUE, Long.MAX_VALUE, 0, requireNonNullElse(position.qualityAt(time), Quality.MEASURED));
            segment.narrow(position.unchangedAround(time));
            segment.opaque = segment.first == segment.last;
            if (position.valueAt(time) instanceof Cartesian3 value) {
                System.arraycopy(Packable.CARTESIAN3.pack(value), 0, segment.polynomial(1, 3), 0, 3);
            }
        }
    }
}
