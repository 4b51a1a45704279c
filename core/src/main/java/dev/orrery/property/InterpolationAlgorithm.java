package dev.orrery.property;

/** How values between samples are worked out. */
public enum InterpolationAlgorithm {
    /** A straight line between the two neighbours. */
    LINEAR,
    /** The polynomial through degree + 1 samples. */
    LAGRANGE,
    /** The polynomial through the samples and their derivatives. With no derivatives it is {@link #LAGRANGE}. */
    HERMITE,
    /** A cubic by component (PCHIP) that is smooth and never goes beyond its two neighbours. It extrapolates linearly. */
    MONOTONE,
    /** For positions: the shortest way over the surface at a steady speed, with height changing linearly. */
    GEODESIC
}
