package dev.orrery.render.geometry;

/** The attributes to make beside positions. With {@code tangents} come both tangents and bitangents. */
public record VertexFormat(boolean normal, boolean st, boolean tangents) {
    public static final VertexFormat POSITION_ONLY = new VertexFormat(false, false, false);
    public static final VertexFormat POSITION_AND_NORMAL = new VertexFormat(true, false, false);
    public static final VertexFormat POSITION_AND_ST = new VertexFormat(false, true, false);
    public static final VertexFormat POSITION_NORMAL_AND_ST = new VertexFormat(true, true, false);
    public static final VertexFormat ALL = new VertexFormat(true, true, true);

    /** The format that has the attributes of both. */
    public VertexFormat union(VertexFormat other) {
        return new VertexFormat(normal || other.normal, st || other.st, tangents || other.tangents);
    }
}
