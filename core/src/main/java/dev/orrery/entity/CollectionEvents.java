package dev.orrery.entity;

import static java.util.Objects.requireNonNull;

import dev.orrery.event.Registration;
import dev.orrery.event.internal.Listeners;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Gathers the changes of an {@link EntityCollection} into events. With no listener it does no work. */
final class CollectionEvents {
    private final Collection<Entity> members;
    private final Listeners<EntityCollection.Change> listeners = new Listeners<>();
    private final Map<Entity, Registration> onMembers = new HashMap<>();
    private final Set<Entity> added = new LinkedHashSet<>();
    private final Set<Entity> removed = new LinkedHashSet<>();
    private final Set<Entity> changed = new LinkedHashSet<>();
    private int suspensions;
    private boolean raising;

    CollectionEvents(Collection<Entity> members) {
        this.members = members;
    }

    Registration listen(Consumer<EntityCollection.Change> listener) {
        if (listeners.isEmpty()) {
            members.forEach(this::watch);
        }
        Registration registration = listeners.add(listener);
        return () -> {
            registration.close();
            if (listeners.isEmpty()) {
                onMembers.values().forEach(Registration::close);
                onMembers.clear();
            }
        };
    }

    private void watch(Entity entity) {
        onMembers.put(entity, entity.onChange(() -> {
            if (!added.contains(entity)) {
                changed.add(entity);
            }
            raise();
        }));
    }

    void added(Entity entity) {
        if (!listeners.isEmpty()) {
            watch(entity);
            // It may have been edited while it was away.
            (removed.remove(entity) ? changed : added).add(entity);
            raise();
        }
    }

    void removed(Entity entity) {
        if (!listeners.isEmpty()) {
            requireNonNull(onMembers.remove(entity)).close();
            changed.remove(entity);
            if (!added.remove(entity)) {
                removed.add(entity);
            }
            raise();
        }
    }

    void suspend() {
        suspensions++;
    }

    void resume() {
        if (suspensions == 0) {
            throw new IllegalStateException("events are not suspended");
        }
        suspensions--;
        raise();
    }

    /** What a listener changes comes in the next event, so that every listener sees the same order. */
    private void raise() {
        if (raising) {
            return;
        }
        raising = true;
        try {
            while (suspensions == 0 && !(added.isEmpty() && removed.isEmpty() && changed.isEmpty())) {
                listeners.raise(new EntityCollection.Change(drain(added), drain(removed), drain(changed)));
            }
        } finally {
            raising = false;
        }
    }

    private static List<Entity> drain(Set<Entity> entities) {
        List<Entity> copy = List.copyOf(entities);
        entities.clear();
        return copy;
    }
}
