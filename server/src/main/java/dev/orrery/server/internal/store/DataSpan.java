package dev.orrery.server.internal.store;

import dev.orrery.entity.Entity;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out from when to when a dataset has data. */
public final class DataSpan {
    private long first = Long.MAX_VALUE;
    private long last = Long.MIN_VALUE;

    private DataSpan() {}

    /** The span of the positions if they have one, since that is when things move, and else of everything. */
    public static Optional<TimeInterval<Void>> of(Iterable<Entity> entities) {
        DataSpan span = new DataSpan();
        entities.forEach(entity -> span.include(entity.get(Entity.POSITION), TimeInterval.ALL));
        if (span.first > span.last) {
            for (Entity entity : entities) {
                entity.keys().forEach(key -> span.include(entity.get(key), TimeInterval.ALL));
                Optional.ofNullable(entity.availability())
                        .flatMap(TimeIntervalCollection::span)
                        .ifPresent(span::includeEnds);
            }
        }
        return span.first > span.last
                ? Optional.empty()
                : Optional.of(TimeInterval.closed(JulianDate.ofTaiNanos(span.first), JulianDate.ofTaiNanos(span.last)));
    }

    private void include(@Nullable Property<?> property, TimeInterval<?> within) {
        SampledProperty<?> samples = PropertyEditor.samplesOf(property);
        if (samples != null) {
            samples.span().map(within::intersect).ifPresent(this::includeEnds);
        } else if (property instanceof CompositeProperty<?> composite) {
            composite.intervals().forEach(part -> include(part.data(), part));
        } else {
            includeEnds(within);
        }
    }

    private void includeEnds(TimeInterval<?> interval) {
        for (long end :
                new long[] {interval.start().toTaiNanos(), interval.stop().toTaiNanos()}) {
            if (!interval.isEmpty() && end != Long.MIN_VALUE && end != Long.MAX_VALUE) {
                first = Math.min(first, end);
                last = Math.max(last, end);
            }
        }
    }
}
