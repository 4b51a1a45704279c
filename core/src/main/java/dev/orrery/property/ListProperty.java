package dev.orrery.property;

import dev.orrery.event.Registration;
import dev.orrery.time.JulianDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A list whose elements are each a property. An element with no value is left out. */
public record ListProperty<T>(List<Property<T>> elements) implements Property<List<T>> {
    public ListProperty {
        elements = List.copyOf(elements);
    }

    @Override
    public List<T> valueAt(JulianDate time) {
        List<T> values = new ArrayList<>(elements.size());
        for (Property<T> element : elements) {
            T value = element.valueAt(time);
            if (value != null) {
                values.add(value);
            }
        }
        return Collections.unmodifiableList(values);
    }

    @Override
    public boolean isConstant() {
        return elements.stream().allMatch(Property::isConstant);
    }

    @Override
    public Registration onChange(Runnable listener) {
        List<Registration> onElements =
                elements.stream().map(element -> element.onChange(listener)).toList();
        return () -> onElements.forEach(Registration::close);
    }
}
