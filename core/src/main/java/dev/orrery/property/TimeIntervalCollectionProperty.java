package dev.orrery.property;

import dev.orrery.event.Registration;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import org.jspecify.annotations.Nullable;

/** A value for each of a number of intervals, and none between them. */
public final class TimeIntervalCollectionProperty<T> implements Property<T> {
    private final TimeIntervalCollection<T> intervals = new TimeIntervalCollection<>();

    /** Edit these to define the property. */
    public TimeIntervalCollection<T> intervals() {
        return intervals;
    }

    @Override
    public @Nullable T valueAt(JulianDate time) {
        return intervals.findData(time);
    }

    @Override
    public boolean isConstant() {
        return unchangedAround(JulianDate.MINIMUM).withData(null).equals(TimeInterval.ALL);
    }

    @Override
    public TimeInterval<?> unchangedAround(JulianDate time) {
        return intervals.intervalOrGapAt(time);
    }

    @Override
    public Registration onChange(Runnable listener) {
        return intervals.onChange(listener);
    }
}
