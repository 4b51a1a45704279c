package dev.orrery.graphics;

/** How a corridor or a polyline volume turns. */
public enum CornerType {
    ROUNDED,
    MITERED,
    BEVELED
}
