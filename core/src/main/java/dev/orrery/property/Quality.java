package dev.orrery.property;

/** How a value was arrived at. */
public enum Quality {
    /** The time is that of a sample, or the value is a constant. */
    MEASURED,
    INTERPOLATED,
    EXTRAPOLATED,
    /** An earlier or later value stands in, unchanged. */
    HELD
}
