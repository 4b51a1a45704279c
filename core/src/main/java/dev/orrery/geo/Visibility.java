package dev.orrery.geo;

/** How much of something can be seen. */
public enum Visibility {
    NONE,
    PARTIAL,
    FULL
}
