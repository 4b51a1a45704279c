package dev.orrery.entity;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** An entity at one instant. It may gain methods, so do not implement it: {@link #of} makes one. */
public interface EntityState {
    /** An immutable state. It has a quality exactly if it has a position. */
    static EntityState of(
            String id,
            @Nullable Cartesian3 position,
            @Nullable Quality quality,
            @Nullable Quaternion orientation,
            Map<PropertyKey<?>, Object> values) {
        return new EntitySnapshot(
                id, position, quality, orientation, Collections.unmodifiableMap(new LinkedHashMap<>(values)));
    }

    String id();

    /** Earth-fixed metres. */
    @Nullable
    Cartesian3 position();

    /** How the position was arrived at. Null exactly if there is no position. */
    @Nullable
    Quality quality();

    /** From the entity's own axes to the Earth-fixed ones. */
    @Nullable
    Quaternion orientation();

    /** The other values that were set, without defaults. */
    Map<PropertyKey<?>, Object> values();

    /** The position on WGS84, if there is one. */
    default @Nullable Cartographic cartographic() {
        Cartesian3 position = position();
        return position == null ? null : Cartographic.of(position);
    }

    /** A value, or else the key's default. */
    @SuppressWarnings("unchecked") // each value has its key's type
    default <T> @Nullable T get(PropertyKey<T> key) {
        Object value = key.equals(Entity.POSITION)
                ? position()
                : key.equals(Entity.ORIENTATION) ? orientation() : values().get(key);
        return value == null ? key.defaultValue() : (T) value;
    }

    /**
     * A value, or else the key's default.
     *
     * @throws NoSuchElementException if there is neither
     */
    default <T> T require(PropertyKey<T> key) {
        T value = get(key);
        if (value == null) {
            throw new NoSuchElementException(key + " is not set");
        }
        return value;
    }

    /** Whether the entity has a kind of graphics, such as {@link PointGraphics#KEY}, or any property of it. */
    default boolean hasGraphics(PropertyKey<Boolean> graphics) {
        for (PropertyKey<?> key : values().keySet()) {
            if (graphics.equals(key) || graphics.equals(key.graphics())) {
                return true;
            }
        }
        return false;
    }
}
