package dev.orrery.render.geometry;

/** Something that makes a mesh on demand, which lets the work be done later and on another thread. */
@FunctionalInterface
public interface GeometrySource {
    /**
     * Makes the mesh. One with no extent, such as a polygon of collinear points, has no indices.
     *
     * @param format the attributes that triangles should have
     * @throws IllegalArgumentException if the mesh would be too large
     */
    Geometry createGeometry(VertexFormat format);
}
