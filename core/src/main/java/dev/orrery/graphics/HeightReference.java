package dev.orrery.graphics;

/** What a height is measured from. The ground is the ellipsoid, since there is no terrain. */
public enum HeightReference {
    NONE,
    CLAMP_TO_GROUND,
    RELATIVE_TO_GROUND,
    CLAMP_TO_TERRAIN,
    RELATIVE_TO_TERRAIN,
    CLAMP_TO_3D_TILE,
    RELATIVE_TO_3D_TILE
}
