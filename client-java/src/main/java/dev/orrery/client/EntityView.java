package dev.orrery.client;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import dev.orrery.proto.internal.FrameDecoder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One entity of a {@link Frame}. It is valid only during the call that it is passed to; what its methods return lasts. */
public final class EntityView implements EntityState {
    private final FrameDecoder decoder;
    private int slot;

    EntityView(FrameDecoder decoder) {
        this.decoder = decoder;
    }

    EntityView at(int newSlot) {
        slot = newSlot;
        return this;
    }

    /** A small number that stays the entity's own until it leaves: an index for arrays of your own. */
    public int slot() {
        return slot;
    }

    @Override
    public String id() {
        return requireNonNull(decoder.id(slot));
    }

    public boolean hasPosition() {
        return decoder.quality(slot) != null;
    }

    /** Earth-fixed metres, with no allocation. Zero if there is no position. */
    public double x() {
        return decoder.coordinate(slot, 0);
    }

    /** Like {@link #x}. */
    public double y() {
        return decoder.coordinate(slot, 1);
    }

    /** Like {@link #x}. */
    public double z() {
        return decoder.coordinate(slot, 2);
    }

    @Override
    public @Nullable Cartesian3 position() {
        return hasPosition() ? new Cartesian3(x(), y(), z()) : null;
    }

    @Override
    public @Nullable Quality quality() {
        return decoder.quality(slot);
    }

    @Override
    public @Nullable Quaternion orientation() {
        return decoder.orientation(slot);
    }

    /** Immutable, and the same map for as long as no value changes. */
    @Override
    public Map<PropertyKey<?>, Object> values() {
        return decoder.values(slot);
    }

    /** An immutable copy. */
    public EntityState copy() {
        return EntityState.of(id(), position(), quality(), orientation(), values());
    }
}
