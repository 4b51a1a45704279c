package dev.orrery.property;

import dev.orrery.event.Registration;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import org.jspecify.annotations.Nullable;

/**
 * A value that may change with time. Any number of threads may read a property while none changes it. You may implement
 * this: any method that it gains will have a default.
 */
public interface Property<T> {
    /** The value at a time, or null if it has none then. */
    @Nullable
    T valueAt(JulianDate time);

    /** Whether the value is known to be the same at all times. */
    boolean isConstant();

    /** How the value at a time was arrived at, or null if there is none. */
    default @Nullable Quality qualityAt(JulianDate time) {
        return valueAt(time) == null ? null : Quality.MEASURED;
    }

    /**
     * A span around a time throughout which the value, or the lack of one, stays the same as long as nothing is
     * edited. It need not be the longest such span.
     */
    default TimeInterval<?> unchangedAround(JulianDate time) {
        return isConstant() ? TimeInterval.ALL : TimeInterval.closed(time, time);
    }

    /** Calls the listener after each edit of this property's definition. */
    default Registration onChange(Runnable listener) {
        return Registration.NONE;
    }
}
