package dev.orrery.time;

/** A way of labelling instants. An instant itself has none; a standard matters only when converting. */
public enum TimeStandard {
    /** Civil time, with leap seconds. Before 1972 it is taken as TAI − 10 s. */
    UTC(0),
    /** International Atomic Time. */
    TAI(0),
    /** The time of the GPS satellites, TAI − 19 s. */
    GPS(-19_000),
    /** Terrestrial Time, TAI + 32.184 s. */
    TT(32_184);

    private final long millisAheadOfTai;

    TimeStandard(long millisAheadOfTai) {
        this.millisAheadOfTai = millisAheadOfTai;
    }

    /** Has no meaning for UTC, whose offset comes from {@link LeapSeconds}. */
    long nanosAheadOfTai() {
        return millisAheadOfTai * 1_000_000;
    }
}
