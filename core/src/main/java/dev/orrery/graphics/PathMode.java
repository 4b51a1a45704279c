package dev.orrery.graphics;

/** Whether a path has its present material all along, or each part the material of its own time. */
public enum PathMode {
    WHOLE,
    PORTIONS
}
