package dev.orrery.client;

import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.EntitiesReply;
import dev.orrery.time.TimeInterval;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An entity in a dataset's listing. Immutable. */
public final class EntityInfo {
    private final String id;
    private final @Nullable TimeInterval<Void> span;

    EntityInfo(EntitiesReply.Listed wire) {
        id = wire.getId();
        span = wire.hasSpan() ? Wire.interval(wire.getSpan()) : null;
    }

    public String id() {
        return id;
    }

    /** When it moves, or else when it has any data. Null if it has nothing to do with time. */
    public @Nullable TimeInterval<Void> span() {
        return span;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EntityInfo that && id.equals(that.id) && Objects.equals(span, that.span);
    }

    @Override
    public int hashCode() {
        return Objects.hash(id, span);
    }

    @Override
    public String toString() {
        return "EntityInfo[id=" + id + ", span=" + span + "]";
    }
}
