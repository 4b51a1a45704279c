package dev.orrery.render;

/** How the vertices of a mesh are joined. */
public enum PrimitiveType {
    POINTS,
    /** Each pair is a segment. */
    LINES,
    /** Each vertex is joined to the one before. */
    LINE_STRIP,
    /** Each three are a triangle, whose corners run anticlockwise as seen from its front. */
    TRIANGLES,
    /** Each vertex makes a triangle with the two before. */
    TRIANGLE_STRIP
}
