package dev.orrery.property;

import dev.orrery.time.JulianDate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that a function works out whenever it is asked for, on the thread that asks.
 *
 * @param isConstant true only if the function gives the same value for every time, and always will
 */
public record CallbackProperty<T>(Function<JulianDate, @Nullable T> callback, boolean isConstant)
        implements Property<T> {
    public CallbackProperty(Function<JulianDate, @Nullable T> callback) {
        this(callback, false);
    }

    @Override
    public @Nullable T valueAt(JulianDate time) {
        return callback.apply(time);
    }
}
