package dev.orrery.client;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.State;
import dev.orrery.geo.Quaternion;
import dev.orrery.proto.internal.FrameDecoder;
import dev.orrery.time.JulianDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The state of a subscription at one instant, and what has changed since the frame before. It reads straight from the
 * decoder and allocates nothing for each entity, so it is valid only while the listener runs; {@link #toState} makes
 * a copy that lasts.
 */
public final class Frame {
    private final FrameDecoder decoder;
    private boolean reconnected;

    Frame(FrameDecoder decoder) {
        this.decoder = decoder;
    }

    void setReconnected(boolean value) {
        reconnected = value;
    }

    /** The instant that the state is of, by the subscription's clock. */
    public JulianDate time() {
        return decoder.time();
    }

    /** The number of entities. */
    public int size() {
        return decoder.size();
    }

    /** Every {@linkplain EntityView#slot slot} is below this. */
    public int slotCount() {
        return decoder.slotCount();
    }

    /** Whether this does not continue the frame before: it is the first, or follows a change, a loop, a skip or a reconnect. */
    public boolean isDiscontinuous() {
        return decoder.isDiscontinuous();
    }

    /** Whether the server left frames out before this one, because they were not being read. */
    public boolean followsSkip() {
        return decoder.hasSkipped();
    }

    /** Whether the subscription was interrupted before this frame, and has resumed by itself. */
    public boolean followsReconnect() {
        return reconnected;
    }

    /** The rotation from the inertial frame to the Earth-fixed one at this time. Null if the dataset has no inertial data. */
    public @Nullable Quaternion inertialToFixed() {
        return decoder.inertialToFixed();
    }

    /** Visits every entity, through one view that moves from each to the next. */
    public void forEach(Consumer<EntityView> action) {
        EntityView view = new EntityView(decoder);
        for (int slot = 0; slot < decoder.slotCount(); slot++) {
            if (decoder.id(slot) != null) {
                action.accept(view.at(slot));
            }
        }
    }

    /**
     * Visits the id and slot of each entity that has left. Take these first: a slot, or an id, may enter again in the
     * same frame, as all do after a change, a skip or a reconnect.
     */
    public void forEachLeft(ObjIntConsumer<String> action) {
        decoder.left().forEach((slot, id) -> action.accept(id, slot));
    }

    /** Visits the entities that are new since the frame before. */
    public void forEachEntered(Consumer<EntityView> action) {
        forEach(decoder.entered(), action);
    }

    /** Visits the entities, other than new ones, whose {@linkplain EntityView#values values} have changed. */
    public void forEachChanged(Consumer<EntityView> action) {
        forEach(decoder.changed(), action);
    }

    private void forEach(BitSet slots, Consumer<EntityView> action) {
        EntityView view = new EntityView(decoder);
        slots.stream().forEach(slot -> action.accept(view.at(slot)));
    }

    /** Null if it is not in this frame. */
    public @Nullable EntityView entity(String id) {
        int slot = decoder.slotOf(id);
        return slot < 0 ? null : new EntityView(decoder).at(slot);
    }

    /** An immutable copy, for use after the listener has returned or on another thread. */
    public State toState() {
        List<EntityState> entities = new ArrayList<>(size());
        forEach(entity -> entities.add(entity.copy()));
        return new State(time(), entities);
    }
}
