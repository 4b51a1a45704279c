package dev.orrery.server.internal.source.feed;

import java.time.Duration;

/** The waits between attempts to connect, which double up to a ceiling. */
final class Backoff {
    private static final long FIRST_MILLIS = 250;
    private static final long LONGEST_MILLIS = 30_000;

    private long nextMillis = FIRST_MILLIS;

    Duration next() {
        Duration wait = Duration.ofMillis(nextMillis);
        nextMillis = Math.min(2 * nextMillis, LONGEST_MILLIS);
        return wait;
    }

    void reset() {
        nextMillis = FIRST_MILLIS;
    }
}
