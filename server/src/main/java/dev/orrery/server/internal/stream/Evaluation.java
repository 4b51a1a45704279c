package dev.orrery.server.internal.stream;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.event.Registration;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.PositionSampler;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.IauEarthOrientation;
import dev.orrery.server.internal.store.StoreListener;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A dataset at one moving instant, by slot, shared by every view on that clock. Positions come from dense arrays.
 * Other values are worked out only when a view asks, and again only when they may have changed.
 */
public final class Evaluation implements StoreListener, AutoCloseable {
    private final Dataset dataset;
    private final Registration registration;
    private final PositionSampler positions = new PositionSampler();
    private final BitSet edited = new BitSet();
    private final BitSet replaced = new BitSet();
    private final List<@Nullable Entity> entities = new ArrayList<>();
    /** Entities with values that come from others, and so may change with any write. */
    private final BitSet borrowing = new BitSet();

    private boolean written;

    private final Spans available = new Spans();
    private final Spans valuesKnown = new Spans();
    private final Spans orientationKnown = new Spans();
    private final BitSet isAvailable = new BitSet();
    private final List<Map<PropertyKey<?>, Object>> values = new ArrayList<>();
    private final List<@Nullable Quaternion> orientations = new ArrayList<>();

    private JulianDate time = JulianDate.MINIMUM;
    private long nanos;

    /** For each slot, the span of time in which something that was worked out still holds. */
    private static final class Spans {
        private long[] ends = {};

        boolean holds(int slot, long nanos) {
            return ends[2 * slot] <= nanos && nanos <= ends[2 * slot + 1];
        }

        void set(int slot, TimeInterval<?> span) {
            ends[2 * slot] = span.firstTaiNanos();
            ends[2 * slot + 1] = span.lastTaiNanos();
        }

        void expire(int slot) {
            if (2 * slot >= ends.length) {
                ends = Arrays.copyOf(ends, 2 * (slot + slot / 4 + 16));
            }
            ends[2 * slot] = Long.MAX_VALUE;
            ends[2 * slot + 1] = Long.MIN_VALUE;
        }
    }

    public Evaluation(Dataset dataset) {
        this.dataset = dataset;
        this.registration = dataset.listen(this);
    }

    @Override
    public void touched(int slot, boolean onlyPosition) {
        written = true;
        edited.set(slot);
        if (!onlyPosition && slot < values.size()) {
            expire(slot);
        }
    }

    private void expire(int slot) {
        available.expire(slot);
        valuesKnown.expire(slot);
        orientationKnown.expire(slot);
    }

    /** Brings everything up to date with the dataset, at a time. */
    public void moveTo(JulianDate newTime) {
        takeEdits(newTime);
        positions.evaluate(time);
    }

    private void takeEdits(JulianDate newTime) {
        time = newTime;
        nanos = time.toTaiNanos();
        for (int slot = values.size(); slot < dataset.slotCount(); slot++) {
            values.add(Map.of());
            orientations.add(null);
            entities.add(null);
            edited.set(slot);
            expire(slot);
        }
        for (int slot = edited.nextSetBit(0); slot >= 0; slot = edited.nextSetBit(slot + 1)) {
            Entity entity = dataset.entity(slot);
            if (entities.set(slot, entity) != entity) {
                replaced.set(slot);
            }
            positions.set(
                    slot,
                    entity == null ? null : entity.get(Entity.POSITION),
                    entity == null ? null : entity.availability());
            if (entity == null) {
                values.set(slot, Map.of());
            }
        }
        edited.clear();
        if (written) {
            borrowing.stream().forEach(this::expire);
            borrowing.clear();
            written = false;
        }
    }

    /**
     * The same, without waiting for the disk. It completes, on the dataset's thread, when nothing that a view can ask for
     * is missing.
     *
     * @param direction 1 or -1, in which to read ahead
     * @param wanted gives the slots that views may ask for, or null for all, once {@link #replaced} is up to date
     */
    CompletableFuture<?> moveWhenLoaded(JulianDate newTime, int direction, Supplier<@Nullable BitSet> wanted) {
        BitSet tried = new BitSet();
        return dataset.paging().read(direction, () -> {
            tried.stream().forEach(this::expire); // what an earlier run worked out may have lacked samples
            takeEdits(newTime);
            BitSet slots = wanted.get();
            if (slots == null) {
                positions.evaluate(time);
            } else {
                positions.evaluate(time, slots);
            }
            if (dataset.paging().latestOnDisk() != Long.MIN_VALUE) {
                (slots == null ? IntStream.range(0, slotCount()) : slots.stream()).forEach(slot -> {
                    Entity entity =
                            valuesKnown.holds(slot, nanos) && orientationKnown.holds(slot, nanos) ? null : entity(slot);
                    if (entity != null) {
                        tried.set(slot);
                        values(slot, entity);
                        orientation(slot, entity);
                    }
                });
            }
            return true;
        });
    }

    public PositionSampler positions() {
        return positions;
    }

    /** The slots that have gained, lost or changed their entity since the caller last cleared this. */
    BitSet replaced() {
        return replaced;
    }

    JulianDate time() {
        return time;
    }

    int slotCount() {
        return values.size();
    }

    @Nullable
    Entity entity(int slot) {
        return dataset.entity(slot);
    }

    @Nullable
    Quaternion inertialToFixed() {
        return dataset.hasInertialData() ? IauEarthOrientation.INSTANCE.inertialToFixed(time) : null;
    }

    /** Whether the entity is available and has anything, by the same rule as {@link Entity#stateAt}. */
    boolean isPresent(int slot, Entity entity) {
        if (positions.quality(slot) != null) {
            return true;
        }
        if (!available.holds(slot, nanos)) {
            TimeIntervalCollection<Void> availability = entity.availability();
            available.set(slot, availability == null ? TimeInterval.ALL : availability.intervalOrGapAt(time));
            isAvailable.set(slot, entity.isAvailable(time));
        }
        return isAvailable.get(slot) && (!values(slot, entity).isEmpty() || orientation(slot, entity) != null);
    }

    /** The same object for as long as it has not been worked out again. */
    @Nullable
    Quaternion orientation(int slot, Entity entity) {
        if (!orientationKnown.holds(slot, nanos)) {
            Property<Quaternion> property = entity.get(Entity.ORIENTATION);
            orientations.set(slot, property == null ? null : property.valueAt(time));
            orientationKnown.set(slot, property == null ? TimeInterval.ALL : unchanged(slot, property));
        }
        return orientations.get(slot);
    }

    /** The same map for as long as it has not been worked out again. It is never changed. */
    Map<PropertyKey<?>, Object> values(int slot, Entity entity) {
        if (!valuesKnown.holds(slot, nanos)) {
            TimeInterval<?> span = TimeInterval.ALL;
            for (PropertyKey<?> key : entity.keys()) {
                if (!key.equals(Entity.POSITION) && !key.equals(Entity.ORIENTATION)) {
                    span = span.intersect(unchanged(slot, requireNonNull(entity.get(key))));
                }
            }
            values.set(slot, Map.copyOf(entity.valuesAt(time)));
            valuesKnown.set(slot, span.intersect(ancestorsUnchanged(slot, entity)));
        }
        return values.get(slot);
    }

    private TimeInterval<?> unchanged(int slot, Property<?> property) {
        Property<?> part = property instanceof CompositeProperty<?> composite
                ? composite.intervals().findData(time)
                : property;
        if (part != null && !(part instanceof ConstantProperty) && !(part instanceof SampledProperty)) {
            borrowing.set(slot);
        }
        return property.unchangedAround(time);
    }

    /** An ancestor can hide an entity. */
    private TimeInterval<?> ancestorsUnchanged(int slot, Entity entity) {
        TimeInterval<?> span = TimeInterval.ALL;
        if (entity.get(Entity.PARENT) != null) {
            borrowing.set(slot);
            for (Entity ancestor : entity.ancestorsAt(time)) {
                Property<Boolean> show = ancestor.get(Entity.SHOW);
                span = show == null ? span : span.intersect(show.unchangedAround(time));
            }
        }
        return span;
    }

    @Override
    public void close() {
        registration.close();
    }
}
