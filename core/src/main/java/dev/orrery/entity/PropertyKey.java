package dev.orrery.entity;

import dev.orrery.property.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Names a property of an entity, and gives its type and default. Keys come from the {@link PropertyTable}, from the
 * classes that list them such as {@link PointGraphics}, and from {@link #custom}. They are equal if their paths are.
 */
public final class PropertyKey<T> {
    static final String CUSTOM_PREFIX = "properties.";

    private final String path;
    private final ValueType<T> type;
    private final @Nullable T defaultValue;
    private final @Nullable PropertyKey<Boolean> graphics;

    PropertyKey(String path, ValueType<T> type, @Nullable T defaultValue, @Nullable PropertyKey<Boolean> graphics) {
        this.path = path;
        this.type = type;
        this.defaultValue = defaultValue;
        this.graphics = graphics;
    }

    /** A property of your own, whose path is {@code properties.} and then the name. */
    public static PropertyKey<Object> custom(String name) {
        return new PropertyKey<>(CUSTOM_PREFIX + name, ValueType.ANY, null, null);
    }

    /** As in CZML, such as {@code point.pixelSize}. */
    public String path() {
        return path;
    }

    public ValueType<T> type() {
        return type;
    }

    /** What applies where an entity has no value, if anything does. */
    public @Nullable T defaultValue() {
        return defaultValue;
    }

    /** The key of the graphics that this is a property of, such as {@link PointGraphics#KEY}, if any. */
    public @Nullable PropertyKey<Boolean> graphics() {
        return graphics;
    }

    /** Whether it is one that {@link #custom} makes. */
    public boolean isCustom() {
        return path.startsWith(CUSTOM_PREFIX);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PropertyKey<?> key && path.equals(key.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode();
    }

    @Override
    public String toString() {
        return path;
    }
}
