package dev.orrery.entity;

import dev.orrery.property.ValueType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the keys of one kind of graphics as its class declares them, for the {@link PropertyTable}. */
final class KeyGroup {
    final PropertyKey<Boolean> key;
    final List<PropertyKey<?>> keys = new ArrayList<>();
    final List<MaterialKeys> materials = new ArrayList<>();

    KeyGroup(String name) {
        key = new PropertyKey<>(name, ValueType.BOOLEAN, null, null);
        keys.add(key);
    }

    <T> PropertyKey<T> add(String name, ValueType<T> type) {
        return add(name, type, null);
    }

    <T> PropertyKey<T> add(String name, ValueType<T> type, @Nullable T defaultValue) {
        PropertyKey<T> added = unlisted(name, type, defaultValue);
        keys.add(added);
        return added;
    }

    <E extends Enum<E>> PropertyKey<E> add(String name, E defaultValue) {
        return add(name, ValueType.ofEnum(defaultValue.getDeclaringClass()), defaultValue);
    }

    /** For a key whose path holds a name of the user's. */
    <T> PropertyKey<T> unlisted(String name, ValueType<T> type, @Nullable T defaultValue) {
        return new PropertyKey<>(key.path() + "." + name, type, defaultValue, key);
    }
}
