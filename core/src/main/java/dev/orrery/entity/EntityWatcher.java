package dev.orrery.entity;

import static java.util.Objects.requireNonNull;

import dev.orrery.event.Registration;
import dev.orrery.event.internal.Listeners;
import dev.orrery.time.TimeIntervalCollection;
import java.util.ArrayList;
import java.util.List;

/** Passes edits of an entity's parts on to its listeners. It listens to the parts only while somebody listens to it. */
final class EntityWatcher {
    private final Entity entity;
    private final Listeners<Entity> listeners = new Listeners<>();
    private final List<Registration> onParts = new ArrayList<>();

    EntityWatcher(Entity entity) {
        this.entity = entity;
    }

    Registration add(Runnable listener) {
        Registration registration = listeners.add(source -> listener.run());
        watchParts();
        return () -> {
            registration.close();
            watchParts();
        };
    }

    void redefined() {
        watchParts();
        raise();
    }

    private void raise() {
        listeners.raise(entity);
    }

    private void watchParts() {
        onParts.forEach(Registration::close);
        onParts.clear();
        if (listeners.isEmpty()) {
            return;
        }
        for (PropertyKey<?> key : entity.keys()) {
            onParts.add(requireNonNull(entity.get(key)).onChange(this::raise));
        }
        TimeIntervalCollection<Void> availability = entity.availability();
        if (availability != null) {
            onParts.add(availability.onChange(this::raise));
        }
    }
}
