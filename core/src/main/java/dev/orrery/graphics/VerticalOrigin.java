package dev.orrery.graphics;

/** Which part of a billboard or label stands at its position, from top to bottom. */
public enum VerticalOrigin {
    BASELINE,
    BOTTOM,
    CENTER,
    TOP
}
