package dev.orrery.geo;

/** The axes that a position is given in. Both have the Earth's centre as their origin. */
public enum ReferenceFrame {
    /** Turns with the Earth (ITRF). */
    FIXED,
    /** Fixed against the stars (ICRF). */
    INERTIAL
}
