package dev.orrery.property.internal;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets a store reach the series inside a {@code SampledProperty}, without that being in the property's public API. */
public final class SeriesAccess {
    private static volatile @Nullable Function<Object, SampleSeries> accessor;

    private SeriesAccess() {}

    /** Called by the property's class as it is initialised. */
    public static void register(Function<Object, SampleSeries> newAccessor) {
        accessor = newAccessor;
    }

    public static SampleSeries of(Object sampledProperty) {
        return requireNonNull(accessor).apply(sampledProperty);
    }
}
