package dev.orrery.graphics;

/** Whether a shape casts shadows, receives them, both or neither. */
public enum ShadowMode {
    DISABLED,
    ENABLED,
    CAST_ONLY,
    RECEIVE_ONLY
}
