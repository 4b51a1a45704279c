package dev.orrery.graphics;

/** The line between two positions: straight through space, the shortest over the surface, or of constant bearing. */
public enum ArcType {
    NONE,
    GEODESIC,
    RHUMB
}
