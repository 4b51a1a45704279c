package dev.orrery.client;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.DatasetReply;
import dev.orrery.proto.v1.Document;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a dataset holds, and its settings. Immutable. */
public final class DatasetInfo {
    private final long entities;
    private final @Nullable TimeInterval<Void> span;
    private final @Nullable String documentName;
    private final @Nullable DataSourceClock clock;
    private final @Nullable Duration retention;

    DatasetInfo(DatasetReply wire) {
        Document document = wire.getDocument();
        entities = wire.getEntities();
        span = wire.hasSpan() ? Wire.interval(wire.getSpan()) : null;
        documentName = document.hasName() ? document.getName() : null;
        clock = document.hasClock() ? Wire.clock(document.getClock()) : null;
        retention = wire.getRetention() > 0 ? Wire.duration(wire.getRetention(), "the retention") : null;
    }

    /** How many entities it has. */
    public long entities() {
        return entities;
    }

    /** From the earliest time that its data mentions to the latest. Null if it mentions none. */
    public @Nullable TimeInterval<Void> span() {
        return span;
    }

    /** The name of the CZML document, if any. */
    public @Nullable String documentName() {
        return documentName;
    }

    /** How its author suggests that it be played, if at all. */
    public @Nullable DataSourceClock clock() {
        return clock;
    }

    /** How long samples are kept, as given to {@link Dataset#setRetention}. Null means for ever. */
    public @Nullable Duration retention() {
        return retention;
    }

    /** The middle of the span, or else the clock's time. Empty for data that has nothing to do with time. */
    public Optional<JulianDate> middle() {
        return span != null
                ? Optional.of(span.start().plus(span.duration().dividedBy(2)))
                : Optional.ofNullable(clock).map(DataSourceClock::currentTime);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DatasetInfo that
                && entities == that.entities
                && Objects.equals(span, that.span)
                && Objects.equals(documentName, that.documentName)
                && Objects.equals(clock, that.clock)
                && Objects.equals(retention, that.retention);
    }

    @Override
    public int hashCode() {
        return Objects.hash(entities, span, documentName, clock, retention);
    }

    @Override
    public String toString() {
        return "DatasetInfo[entities=" + entities + ", span=" + span + ", documentName=" + documentName + ", clock="
                + clock + ", retention=" + retention + "]";
    }
}
