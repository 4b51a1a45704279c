package dev.orrery.client;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset holds.
 *
 * @param span from the earliest time that its data mentions to the latest, if it mentions any
 * @param documentName the name of the CZML document, if any
 * @param clock how its author suggests that it be played, if at all
 */
public record DatasetInfo(
        long entities,
        @Nullable TimeInterval<Void> span,
        @Nullable String documentName,
        @Nullable DataSourceClock clock) {
    /** The middle of the span, or else the clock's time. Empty for data that has nothing to do with time. */
    public Optional<JulianDate> middle() {
        return span != null
                ? Optional.of(span.start().plus(span.duration().dividedBy(2)))
                : Optional.ofNullable(clock).map(DataSourceClock::currentTime);
    }
}
