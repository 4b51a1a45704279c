package dev.orrery.property;

import static java.util.Objects.requireNonNull;

import dev.orrery.time.JulianDate;

/** The same value at all times. The value should be immutable. */
public record ConstantProperty<T>(T value) implements Property<T> {
    public ConstantProperty {
        requireNonNull(value, "value");
    }

    @Override
    public T valueAt(JulianDate time) {
        return value;
    }

    @Override
    public boolean isConstant() {
        return true;
    }
}
