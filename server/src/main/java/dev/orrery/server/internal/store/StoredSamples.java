package dev.orrery.server.internal.store;

import dev.orrery.property.CompositeProperty;
import dev.orrery.property.InertialProperty;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.property.Samples;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the samples of a property back, through its intervals and frames. */
public final class StoredSamples {
    /** Some samples of one series. */
    public record Run(SampledProperty<?> series, boolean inertial, Samples samples) {}

    private StoredSamples() {}

    /** The earliest samples in a span, up to a limit. Those that another interval has taken over are left out. */
    public static List<Run> read(@Nullable Property<?> property, TimeInterval<?> span, int limit) {
        List<Run> runs = new ArrayList<>();
        Iterable<? extends TimeInterval<? extends Property<?>>> parts =
                property instanceof CompositeProperty<?> composite
                        ? composite.intervals().intersect(span)
                        : List.of(span.withData(property));
        int left = limit;
        for (TimeInterval<? extends Property<?>> part : parts) {
            SampledProperty<?> series = PropertyEditor.samplesOf(part.data());
            Samples samples = series == null || left == 0 ? null : series.samples(part, left);
            if (series != null && samples != null && samples.size() > 0) {
                runs.add(new Run(series, part.data() instanceof InertialProperty, samples));
                left -= samples.size();
            }
        }
        return runs;
    }

    /** All time after the last of some samples. */
    public static TimeInterval<Void> after(Samples samples) {
        return new TimeInterval<>(samples.time(samples.size() - 1), JulianDate.MAXIMUM, false, true, null);
    }
}
