package dev.orrery.server.internal.stream;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.proto.v1.Interpolation;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.Edit;
import dev.orrery.server.internal.store.PropertyEditor;
import dev.orrery.server.internal.store.StoreListener;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import org.jspecify.annotations.Nullable;

/** Notes which stretches of one entity's path the writes since {@link #clear} may have changed. */
final class TrackChanges implements StoreListener {
    private final Dataset dataset;
    private final String id;
    private final int ticksBetweenFullChecks;

    private @Nullable Entity entity;
    private @Nullable Property<?> position;
    private long firstSample = Long.MAX_VALUE;
    private long lastSample = Long.MIN_VALUE;
    private boolean everywhere;
    /** A position that may come from other entities can change with any write, so it is checked only now and then. */
    private boolean written;

    private int ticksUnchecked;

    TrackChanges(Dataset dataset, String id, int ticksBetweenFullChecks) {
        this.dataset = dataset;
        this.id = id;
        this.ticksBetweenFullChecks = ticksBetweenFullChecks;
    }

    private boolean isFollowed(int slot) {
        return entity != null && dataset.entity(slot) == entity;
    }

    @Override
    public void sampled(int slot, Edit.AddSamples edit, int from, int to, Property<?> series) {
        if (isFollowed(slot) && edit.key().equals(Entity.POSITION)) {
            everywhere |= !edit.interpolation().equals(Interpolation.getDefaultInstance());
            for (int i = from; i < to; i++) {
                firstSample = Math.min(firstSample, edit.times()[i]);
                lastSample = Math.max(lastSample, edit.times()[i]);
            }
        }
    }

    @Override
    public void removed(int slot, PropertyKey<?> key, @Nullable TimeInterval<Void> interval) {
        everywhere |= isFollowed(slot) && key.equals(Entity.POSITION);
    }

    @Override
    public void availabilityChanged(int slot) {
        everywhere |= isFollowed(slot);
    }

    @Override
    public void expired(int slot) {
        everywhere |= isFollowed(slot);
    }

    @Override
    public void applied() {
        written = true;
    }

    /** Whether the entity or its position is another one than before. */
    boolean isRedefined() {
        Entity now = dataset.entities().get(id);
        return now != entity || (now != null && now.get(Entity.POSITION) != position);
    }

    boolean mayAffect(long start, long stop) {
        SampledProperty<?> samples = PropertyEditor.samplesOf(position);
        if (everywhere || samples == null) {
            return everywhere || (isFullCheckDue() && position != null && !(position instanceof ConstantProperty));
        }
        return firstSample <= lastSample
                && !areApart(samples, stop, firstSample)
                && !areApart(samples, lastSample, start);
    }

    private boolean isFullCheckDue() {
        return written && ticksUnchecked >= ticksBetweenFullChecks;
    }

    /** Whether more samples lie from one time to the other than any interpolation window spans. */
    private static boolean areApart(SampledProperty<?> samples, long from, long to) {
        if (from >= to) {
            return false;
        }
        int reach = samples.options().degree() + 3;
        TimeInterval<Void> between = TimeInterval.closed(JulianDate.ofTaiNanos(from), JulianDate.ofTaiNanos(to));
        return samples.samples(between, reach).size() == reach;
    }

    /** Called on each tick, once the track is up to date. */
    void clear() {
        entity = dataset.entities().get(id);
        position = entity == null ? null : entity.get(Entity.POSITION);
        firstSample = Long.MAX_VALUE;
        lastSample = Long.MIN_VALUE;
        everywhere = false;
        if (isFullCheckDue()) {
            written = false;
            ticksUnchecked = 0;
        }
        ticksUnchecked = Math.min(ticksUnchecked + 1, ticksBetweenFullChecks);
    }
}
