package dev.orrery.graphics;

/** How a model's own colours combine with the entity's. */
public enum ColorBlendMode {
    HIGHLIGHT,
    REPLACE,
    MIX
}
