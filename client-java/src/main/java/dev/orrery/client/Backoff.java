package dev.orrery.client;

import java.util.random.RandomGenerator;

/** Waits that double up to a ceiling. Each is cut by up to half at random, so that clients do not all return at once. */
final class Backoff {
    private static final long FIRST_MILLIS = 100;
    private static final long LONGEST_MILLIS = 5000;

    private final RandomGenerator random;
    private long ceilingMillis = FIRST_MILLIS;

    Backoff(RandomGenerator random) {
        this.random = random;
    }

    long nextMillis() {
        long millis = random.nextLong(ceilingMillis / 2, ceilingMillis + 1);
        ceilingMillis = Math.min(2 * ceilingMillis, LONGEST_MILLIS);
        return millis;
    }

    void reset() {
        ceilingMillis = FIRST_MILLIS;
    }
}
