package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.internal.Colors;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.List;

/** One to four numbers for each vertex of a mesh. Whole numbers are unsigned, and shaders see them as 0 to 1. */
public final class GeometryAttribute {
    private final ComponentDatatype datatype;
    private final int components;
    private final int length;

    /** An array of the datatype's own primitive type, never changed. */
    private final Object values;

    private GeometryAttribute(ComponentDatatype datatype, int components, Object values) {
        this.datatype = datatype;
        this.components = components;
        this.length = Array.getLength(values);
        this.values = values;
        if (components < 1 || components > 4 || length % components != 0) {
            throw new IllegalArgumentException("An attribute needs 1 to 4 components and a whole number of vertices,"
                    + " but has " + components + " components and " + length + " values");
        }
    }

    /** Copies the values, which run vertex by vertex. Positions must be of this kind. */
    public static GeometryAttribute ofDoubles(int components, double... values) {
        return wrap(components, values.clone());
    }

    /** Copies the values, which run vertex by vertex. */
    public static GeometryAttribute ofFloats(int components, float... values) {
        return wrap(components, values.clone());
    }

    /** Four bytes for each colour. */
    public static GeometryAttribute ofColors(List<Color> colors) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * colors.size());
        colors.forEach(color -> bytes.putInt(Colors.rgba(color, 1)));
        return new GeometryAttribute(ComponentDatatype.UNSIGNED_BYTE, 4, bytes.array());
    }

    static GeometryAttribute wrap(int components, double[] values) {
        return new GeometryAttribute(ComponentDatatype.DOUBLE, components, values);
    }

    static GeometryAttribute wrap(int components, float[] values) {
        return new GeometryAttribute(ComponentDatatype.FLOAT, components, values);
    }

    static GeometryAttribute wrap(int components, short[] values) {
        return new GeometryAttribute(ComponentDatatype.UNSIGNED_SHORT, components, values);
    }

    public ComponentDatatype datatype() {
        return datatype;
    }

    /** How many numbers each vertex has. */
    public int components() {
        return components;
    }

    /** Whether they are whole numbers that stand for 0 to 1. */
    public boolean normalized() {
        return datatype != ComponentDatatype.DOUBLE && datatype != ComponentDatatype.FLOAT;
    }

    /** How many numbers there are in all. */
    public int length() {
        return length;
    }

    /** A number as it is stored, so that a part of a colour runs from 0 to 255. */
    public double get(int index) {
        return switch (datatype) {
            case DOUBLE -> ((double[]) values)[index];
            case FLOAT -> ((float[]) values)[index];
            case UNSIGNED_SHORT -> Short.toUnsignedInt(((short[]) values)[index]);
            default -> Byte.toUnsignedInt(((byte[]) values)[index]);
        };
    }

    public int vertexCount() {
        return length / components;
    }

    /** The value at a vertex, for an attribute of three or more components. */
    public Cartesian3 vector(int vertex) {
        int first = vertex * components;
        return new Cartesian3(get(first), get(first + 1), get(first + 2));
    }

    /** The attribute of the given vertices, in that order. */
    public GeometryAttribute select(int[] vertices) {
        Object selected = allocate(vertices.length * components);
        for (int i = 0; i < vertices.length; i++) {
            System.arraycopy(values, vertices[i] * components, selected, i * components, components);
        }
        return new GeometryAttribute(datatype, components, selected);
    }

    boolean isLike(GeometryAttribute other) {
        return datatype == other.datatype && components == other.components;
    }

    /** The array itself, not to be changed. */
    double[] doubles() {
        return (double[]) values;
    }

    /** Joins attributes that are all alike. */
    static GeometryAttribute concatenate(List<GeometryAttribute> parts) {
        GeometryAttribute first = parts.get(0);
        Object joined = first.allocate(
                Math.toIntExact(parts.stream().mapToLong(part -> part.length).sum()));
        int next = 0;
        for (GeometryAttribute part : parts) {
            System.arraycopy(part.values, 0, joined, next, part.length);
            next += part.length;
        }
        return new GeometryAttribute(first.datatype, first.components, joined);
    }

    private Object allocate(int size) {
        return Array.newInstance(values.getClass().getComponentType(), size);
    }
}
