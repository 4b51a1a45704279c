package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.util.Map;

/** Drops what no state from a cut-off on depends on. Constants stay. */
final class Retention {
    private Retention() {}

    /** Reads what {@link #expire} will need. */
    static void touch(Entity entity, JulianDate cutOff) {
        for (PropertyKey<?> key : entity.keys()) {
            for (SampledProperty<?> samples : PropertyEditor.allSamplesOf(entity.get(key))) {
                samples.span()
                        .filter(span -> span.start().isBefore(cutOff))
                        .ifPresent(span -> samples.qualityAt(cutOff));
            }
        }
    }

    /** Returns whether anything went. */
    static boolean expire(Entity entity, JulianDate cutOff) {
        boolean any = false;
        for (PropertyKey<?> key : entity.keys()) {
            Property<?> property = entity.get(key);
            if (property instanceof CompositeProperty<?> composite) {
                // An interval that reaches into the window keeps its ends, by which later samples find it.
                int first = composite.intervals().indexOf(cutOff);
                int gone = first < 0 ? ~first : first;
                if (gone > 0) {
                    TimeInterval<?> last = composite.intervals().get(gone - 1);
                    any |= composite
                            .intervals()
                            .remove(new TimeInterval<>(
                                    JulianDate.MINIMUM, last.stop(), true, last.isStopIncluded(), null));
                }
                if (composite.intervals().isEmpty()) {
                    entity.remove(key);
                }
            }
            for (SampledProperty<?> samples : PropertyEditor.allSamplesOf(property)) {
                any |= samples.removeUnneededBefore(cutOff);
            }
        }
        return any;
    }

    /** Empty series do not count, and nor do the point and trail that a track was given unasked. */
    static boolean hasNothingLeft(Entity entity) {
        return entity.keys().stream().allMatch(key -> {
            Property<?> property = requireNonNull(entity.get(key));
            SampledProperty<?> samples = PropertyEditor.samplesOf(property);
            return samples != null ? samples.isEmpty() : TrackDefaults.GRAPHICS.contains(Map.entry(key, property));
        });
    }
}
