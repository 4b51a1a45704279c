package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityCollection;
import dev.orrery.event.Registration;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A named set of entities, each in a numbered slot. It belongs to one thread, which {@link Datasets} chooses. */
public final class Dataset {
    private final String name;
    private final Limits limits;
    private final EntityCollection entities = new EntityCollection();
    private final List<@Nullable Entity> bySlot = new ArrayList<>();
    private final Map<String, Integer> slots = new HashMap<>();
    private final Deque<Integer> freeSlots = new ArrayDeque<>();
    private final List<StoreListener> listeners = new CopyOnWriteArrayList<>();

    private @Nullable String documentName;
    private @Nullable DataSourceClock clock;
    private boolean inertialData;

    public Dataset(String name, Limits limits) {
        this.name = name;
        this.limits = limits;
    }

    public String name() {
        return name;
    }

    /** Applies all the edits or, if they would pass a limit, none. Returns warnings. */
    public List<String> apply(List<Edit> edits) {
        LimitCheck.check(edits, entities, limits);
        return new Write(this, listeners.toArray(new StoreListener[0])).apply(edits);
    }

    /** To be read, and never changed, by others. */
    public EntityCollection entities() {
        return entities;
    }

    /** Every slot is below this. */
    public int slotCount() {
        return bySlot.size();
    }

    /** Null if the slot is empty. */
    public @Nullable Entity entity(int slot) {
        return bySlot.get(slot);
    }

    /** Negative if there is no such entity. */
    int slotOf(String id) {
        return slots.getOrDefault(id, -1);
    }

    int slotOrCreate(String id) {
        Integer slot = slots.get(id);
        if (slot == null) {
            if (freeSlots.isEmpty()) {
                freeSlots.push(bySlot.size());
                bySlot.add(null);
            }
            slot = freeSlots.pop();
            slots.put(id, slot);
            bySlot.set(slot, entities.add(new Entity(id)));
        }
        return slot;
    }

    void remove(String id) {
        int slot = requireNonNull(slots.remove(id));
        bySlot.set(slot, null);
        freeSlots.push(slot);
        entities.remove(id);
    }

    public @Nullable String documentName() {
        return documentName;
    }

    public @Nullable DataSourceClock clock() {
        return clock;
    }

    void setDocument(Edit.SetDocument document) {
        documentName = document.name() == null ? documentName : document.name();
        clock = document.clock() == null ? clock : document.clock();
    }

    /** Whether anything inertial has ever been written. */
    public boolean hasInertialData() {
        return inertialData;
    }

    void noteInertialData() {
        inertialData = true;
    }

    public Registration listen(StoreListener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    void close(Refused reason) {
        listeners.forEach(listener -> listener.closed(reason));
        listeners.clear();
    }
}
