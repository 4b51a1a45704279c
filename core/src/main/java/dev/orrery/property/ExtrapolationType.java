package dev.orrery.property;

/** What a sampled property gives beyond its samples. */
public enum ExtrapolationType {
    /** No value. */
    NONE,
    /** The nearest sample. */
    HOLD,
    /** The continuation of the nearest window. */
    EXTRAPOLATE
}
