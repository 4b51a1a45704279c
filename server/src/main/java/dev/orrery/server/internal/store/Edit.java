package dev.orrery.server.internal.store;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Packable;
import dev.orrery.property.Property;
import dev.orrery.property.Reference;
import dev.orrery.proto.v1.Interpolation;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An update that has been validated and decoded, so that applying it cannot fail. A null interval means none was given. */
public sealed interface Edit {
    /**
     * Samples as the model stores them: TAI, and Cartesians.
     *
     * @param packedIds what {@link Slots#pack} makes of each id
     * @param handles indices into {@code ids}: one for each sample, or one for all
     * @param layout null if there are no samples and only the interpolation is being set
     * @param initial the options that a new series starts with, before {@code interpolation}
     * @param showTrack whether a new series gives an entity with no graphics a point and a trail
     */
    @SuppressWarnings("ArrayRecordComponent") // columns are handed over and never compared
    record AddSamples(
            List<String> ids,
            long[] packedIds,
            int[] handles,
            PropertyKey<?> key,
            @Nullable TimeInterval<Void> interval,
            @Nullable Layout layout,
            long[] times,
            double[] rows,
            Interpolation interpolation,
            InterpolationOptions initial,
            boolean showTrack)
            implements Edit {
        public boolean setsInterpolation() {
            return !interpolation.equals(Interpolation.getDefaultInstance());
        }
    }

    /** Samples merge only into a series that has the same layout. */
    record Layout(Packable<?> type, int derivatives, boolean inertial) {}

    /** The property is made once the collection that its references resolve in is known. */
    record Assign(
            String id,
            PropertyKey<?> key,
            @Nullable TimeInterval<Void> interval,
            Function<Reference.Resolver, Property<?>> property)
            implements Edit {}

    record RemoveProperty(
            String id, PropertyKey<?> key, @Nullable TimeInterval<Void> interval) implements Edit {}

    record RemoveEntity(String id) implements Edit {}

    /** Null means always. */
    record SetAvailability(String id, @Nullable TimeIntervalCollection<Void> availability) implements Edit {}

    /** What is null stays as it was. */
    record SetDocument(@Nullable String name, @Nullable DataSourceClock clock) implements Edit {}
}
