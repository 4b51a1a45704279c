package dev.orrery.client;

import dev.orrery.time.TimeInterval;
import org.jspecify.annotations.Nullable;

/**
 * An entity in a dataset's listing.
 *
 * @param span when it moves, or else when it has any data; null if it has nothing to do with time
 */
public record EntityInfo(String id, @Nullable TimeInterval<Void> span) {}
