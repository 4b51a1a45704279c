package dev.orrery.render.geometry;

/** A figure with a filled form, made of triangles that face outward or up, and an outline, made of lines. */
public interface Shape extends GeometrySource {
    /** Its edges, as a mesh of lines. */
    GeometrySource outline();

    /** Whether the filled form encloses a volume, so that only the front of its triangles shows from outside. */
    boolean isClosed();
}
