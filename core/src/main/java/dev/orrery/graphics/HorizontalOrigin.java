package dev.orrery.graphics;

/** Which part of a billboard or label stands at its position, from side to side. */
public enum HorizontalOrigin {
    LEFT,
    CENTER,
    RIGHT
}
