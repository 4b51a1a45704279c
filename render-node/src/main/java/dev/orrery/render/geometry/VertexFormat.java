package dev.orrery.render.geometry;

import java.util.Objects;

/** The attributes to make beside positions. Immutable. */
public final class VertexFormat {
    public static final VertexFormat POSITION_ONLY = new VertexFormat(false, false, false);
    public static final VertexFormat POSITION_AND_NORMAL = new VertexFormat(true, false, false);
    public static final VertexFormat POSITION_AND_ST = new VertexFormat(false, true, false);
    public static final VertexFormat POSITION_NORMAL_AND_ST = new VertexFormat(true, true, false);
    public static final VertexFormat ALL = new VertexFormat(true, true, true);

    private final boolean normal;
    private final boolean st;
    private final boolean tangents;

    private VertexFormat(boolean normal, boolean st, boolean tangents) {
        this.normal = normal;
        this.st = st;
        this.tangents = tangents;
    }

    public VertexFormat withNormal(boolean on) {
        return new VertexFormat(on, st, tangents);
    }

    public VertexFormat withSt(boolean on) {
        return new VertexFormat(normal, on, tangents);
    }

    public VertexFormat withTangents(boolean on) {
        return new VertexFormat(normal, st, on);
    }

    /** The format that has the attributes of both. */
    public VertexFormat union(VertexFormat other) {
        return new VertexFormat(normal || other.normal, st || other.st, tangents || other.tangents);
    }

    public boolean normal() {
        return normal;
    }

    /** Whether there are texture coordinates. */
    public boolean st() {
        return st;
    }

    /** Whether there are tangents and bitangents. */
    public boolean tangents() {
        return tangents;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof VertexFormat that
                && normal == that.normal
                && st == that.st
                && tangents == that.tangents;
    }

    @Override
    public int hashCode() {
        return Objects.hash(normal, st, tangents);
    }

    @Override
    public String toString() {
        return "VertexFormat[normal=" + normal + ", st=" + st + ", tangents=" + tangents + "]";
    }
}
