package dev.orrery.property;

import dev.orrery.time.JulianDate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A value that a function works out whenever it is asked for. */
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
