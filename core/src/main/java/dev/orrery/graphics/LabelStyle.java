package dev.orrery.graphics;

/** Whether letters are filled, outlined or both. */
public enum LabelStyle {
    FILL,
    OUTLINE,
    FILL_AND_OUTLINE
}
