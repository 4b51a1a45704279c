package dev.orrery.graphics;

/** Which way stripes run. */
public enum StripeOrientation {
    HORIZONTAL,
    VERTICAL
}
