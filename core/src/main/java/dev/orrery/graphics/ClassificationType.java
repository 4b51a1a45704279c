package dev.orrery.graphics;

/** What a shape on the ground is draped over. */
public enum ClassificationType {
    TERRAIN,
    CESIUM_3D_TILE,
    BOTH
}
