package dev.orrery.entity;

import dev.orrery.event.Registration;
import dev.orrery.property.Property;
import dev.orrery.property.Reference;
import dev.orrery.property.ReferenceProperty;
import dev.orrery.property.ValueType;
import dev.orrery.time.JulianDate;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Entities by id, in the order in which they were added. References resolve within it. Not safe for concurrent change. */
public final class EntityCollection implements Iterable<Entity>, Reference.Resolver {
    private final Map<String, Entity> entities = new LinkedHashMap<>();
    private final CollectionEvents events = new CollectionEvents(entities.values());

    /** What happened since the last event. An entity is in at most one list, and in none if it came and went. */
    public record Change(List<Entity> added, List<Entity> removed, List<Entity> changed) {}

    /**
     * Adds an entity and returns it.
     *
     * @throws IllegalArgumentException if its id is taken, or it is in another collection
     */
    public Entity add(Entity entity) {
        if (entities.containsKey(entity.id())) {
            throw new IllegalArgumentException("there is already an entity with the id '" + entity.id() + "'");
        }
        if (entity.owner() != null) {
            throw new IllegalArgumentException("the entity '" + entity.id() + "' is in another collection");
        }
        entities.put(entity.id(), entity);
        entity.setOwner(this);
        events.added(entity);
        return entity;
    }

    public @Nullable Entity get(String id) {
        return entities.get(id);
    }

    public Entity getOrCreate(String id) {
        Entity entity = entities.get(id);
        return entity != null ? entity : add(new Entity(id));
    }

    /** Returns whether there was such an entity. */
    public boolean remove(String id) {
        Entity entity = entities.remove(id);
        if (entity != null) {
            entity.setOwner(null);
            events.removed(entity);
        }
        return entity != null;
    }

    /** Removes every entity, and raises one event for them all. */
    public void clear() {
        suspendEvents();
        List.copyOf(entities.keySet()).forEach(this::remove);
        resumeEvents();
    }

    public int size() {
        return entities.size();
    }

    /** Leaves out the entities that are unavailable, or have no values, at that time. */
    public State stateAt(JulianDate time) {
        return new State(
                time,
                stream()
                        .map(entity -> entity.stateAt(time))
                        .filter(Objects::nonNull)
                        .toList());
    }

    /** A property that follows {@code id#path} in this collection, whether or not the target exists yet. */
    public <T> ReferenceProperty<T> reference(String target, ValueType<T> type) {
        return new ReferenceProperty<>(Reference.parse(target), type, this);
    }

    /** Understands CZML paths, and the names that CesiumJS gives the same properties. */
    @Override
    public @Nullable Property<?> resolve(Reference reference, JulianDate time) {
        Entity entity = get(reference.id());
        return entity == null ? null : ReferencePaths.resolve(entity, reference.path(), time);
    }

    /** Calls the listener after entities are added, removed or changed. */
    public Registration onChange(Consumer<Change> listener) {
        return events.listen(listener);
    }

    /** Holds events back until {@link #resumeEvents} has been called as often as this. */
    public void suspendEvents() {
        events.suspend();
    }

    /** The outermost call raises one event for all that happened. */
    public void resumeEvents() {
        events.resume();
    }

    @Override
    public Iterator<Entity> iterator() {
        return Collections.unmodifiableCollection(entities.values()).iterator();
    }

    public Stream<Entity> stream() {
        return entities.values().stream();
    }
}
