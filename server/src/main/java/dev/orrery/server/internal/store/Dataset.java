package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityCollection;
import dev.orrery.entity.PropertyKey;
import dev.orrery.event.Registration;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.Definition;
import dev.orrery.proto.v1.Document;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.format.DatasetRecord;
import dev.orrery.server.internal.format.DatasetSettings;
import dev.orrery.time.JulianDate;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A named set of entities, each in a numbered slot. It belongs to one thread. */
public final class Dataset {
    private final String name;
    private final Limits limits;
    private final EntityCollection entities = new EntityCollection();
    private final List<@Nullable Entity> bySlot = new ArrayList<>();
    private final Slots slots = new Slots();

    /** By slot: the entity's position, if samples last went straight into it. It spares a feed the way through the entity. */
    private @Nullable SampledProperty<?>[] tracks = new SampledProperty<?>[0];

    private final Deque<Integer> freeSlots = new ArrayDeque<>();
    private final List<StoreListener> listeners = new CopyOnWriteArrayList<>();

    private @Nullable String documentName;
    private @Nullable DataSourceClock clock;
    private boolean inertialData;
    private @Nullable Arrivals arrivals;
    private DatasetSettings settings = DatasetSettings.getDefaultInstance();
    private Paging paging = Paging.NONE;
    private CompletableFuture<?> writable = CompletableFuture.completedFuture(true);

    public Dataset(String name, Limits limits) {
        this.name = name;
        this.limits = limits;
    }

    public String name() {
        return name;
    }

    /** A dataset with a checkpoint's settings, and no entities yet. */
    public static Dataset of(String name, Limits limits, DatasetRecord record) {
        Dataset dataset = new Dataset(name, limits);
        Document document = record.getDocument();
        dataset.setDocument(new Edit.SetDocument(
                document.hasName() ? document.getName() : null,
                document.hasClock() ? Wire.clock(document.getClock()) : null));
        dataset.settings = record.getSettings();
        dataset.inertialData = record.getInertial();
        return dataset;
    }

    /** All that is not in its entities. */
    public DatasetRecord.Builder toRecord() {
        DatasetRecord.Builder record =
                DatasetRecord.newBuilder().setSettings(settings).setInertial(inertialData);
        Optional.ofNullable(documentName).ifPresent(record.getDocumentBuilder()::setName);
        Optional.ofNullable(clock).map(Wire::clock).ifPresent(record.getDocumentBuilder()::setClock);
        return record;
    }

    /** An entity that a checkpoint is about to fill in. */
    public Entity restore(String id) {
        return requireNonNull(entity(slotOrCreate(id)));
    }

    /** Makes a stored definition into a property again. Tracks go back to sharing their default graphics. */
    public Property<?> define(Entity entity, PropertyKey<?> key, Definition definition, boolean inertial) {
        Property<?> property = new DefinitionValidator(entity.id(), limits)
                .validate(key, definition, inertial ? Axes.AXES_INERTIAL : Axes.AXES_UNSPECIFIED)
                .apply(entities);
        int shared = TrackDefaults.GRAPHICS.indexOf(Map.entry(key, property));
        return shared < 0 ? property : TrackDefaults.GRAPHICS.get(shared).getValue();
    }

    /** Applies edits that have passed the {@link LimitCheck}, and returns warnings. */
    public List<String> apply(List<Edit> edits) {
        return new Write(this, listeners.toArray(new StoreListener[0])).apply(edits);
    }

    /** The same, once any stored samples that they change are in memory. If those are damaged, nothing is applied. */
    public CompletableFuture<List<String>> applyWhenLoaded(List<Edit> edits) {
        return beforeWriting(() -> {
                    Preload.touch(edits, entities, paging.latestOnDisk());
                    return edits;
                })
                .thenApply(this::apply);
    }

    /** Applies a retention cut-off to a range of slots. */
    public CompletableFuture<?> expire(JulianDate cutOff, int fromSlot, int toSlot) {
        return beforeWriting(() -> {
                    bySlot.subList(fromSlot, toSlot).stream()
                            .filter(Objects::nonNull)
                            .forEach(entity -> Retention.touch(entity, cutOff));
                    return true;
                })
                .thenRun(() -> IntStream.range(fromSlot, toSlot).forEach(slot -> expire(slot, cutOff)));
    }

    private <T> CompletableFuture<T> beforeWriting(Supplier<T> read) {
        return writable.thenCompose(released -> paging.read(0, read));
    }

    /** Makes {@link #applyWhenLoaded} and {@link #expire} wait for a future that completes on the dataset's thread. */
    public void holdWritesUntil(CompletableFuture<?> done) {
        writable = done.handle((result, failure) -> true);
    }

    private void expire(int slot, JulianDate cutOff) {
        Entity entity = entity(slot);
        if (entity != null && Retention.expire(entity, cutOff)) {
            setTrack(slot, null);
            listeners.forEach(listener -> {
                listener.touched(slot);
                listener.expired(slot);
            });
            if (Retention.hasNothingLeft(entity)) {
                apply(List.of(new Edit.RemoveEntity(entity.id())));
            }
        }
    }

    public Paging paging() {
        return paging;
    }

    public void setPaging(Paging newPaging) {
        paging = newPaging;
    }

    public DatasetSettings settings() {
        return settings;
    }

    public void setSettings(DatasetSettings newSettings) {
        settings = newSettings;
    }

    /** Throws {@link Refused} if there is no such entity. */
    public Entity require(String id) {
        Entity entity = entities.get(id);
        if (entity == null) {
            throw Refused.notFound("there is no entity " + Text.quote(id));
        }
        return entity;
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
        return slots.get(id);
    }

    /** The same for a {@linkplain Slots#pack packed} id, and negative if that stands for none. */
    int slotOf(long packedId) {
        return slots.get(packedId);
    }

    int slotOrCreate(String id) {
        int slot = slots.get(id);
        return slot == Slots.NONE ? create(id) : slot;
    }

    private int create(String id) {
        if (freeSlots.isEmpty()) {
            freeSlots.push(bySlot.size());
            bySlot.add(null);
        }
        int slot = freeSlots.pop();
        slots.put(id, slot);
        bySlot.set(slot, entities.add(new Entity(id)));
        if (slot == tracks.length) {
            tracks = Arrays.copyOf(tracks, slot + slot / 2 + 16);
        }
        return slot;
    }

    @Nullable
    SampledProperty<?> track(int slot) {
        return tracks[slot];
    }

    /** Whoever may have replaced or removed an entity's position gives null. */
    void setTrack(int slot, @Nullable SampledProperty<?> position) {
        tracks[slot] = position;
    }

    void remove(String id) {
        int slot = slots.remove(id);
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

    /** How late its positions arrive by a clock, measured from the first call on. */
    public Arrivals arrivals(InstantSource wall) {
        if (arrivals == null) {
            arrivals = new Arrivals(wall);
            listeners.add(arrivals);
        }
        return arrivals;
    }

    public Registration listen(StoreListener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    public void close(Refused reason) {
        listeners.forEach(listener -> listener.closed(reason));
        listeners.clear();
    }
}
