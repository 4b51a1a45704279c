package dev.orrery.render.internal.gl;

import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Vertices in ordinary memory, as {@link VertexArray#fromGeometry} reads them. */
public interface VertexData {
    /** The attributes by name. Each describes the same vertices. */
    Map<String, ? extends Attribute> attributes();

    /** The vertices to join, or null to join them in order. Only read, never kept. */
    int @Nullable [] indices();

    PrimitiveType primitiveType();

    /** One to four numbers for each vertex. */
    interface Attribute {
        /** How the numbers are stored on the GPU, except that {@code DOUBLE} is narrowed to {@code FLOAT}. */
        ComponentDatatype datatype();

        int components();

        /** Whether shaders see whole numbers scaled into 0 to 1, or -1 to 1 when signed. */
        boolean normalized();

        /** The number of vertices times {@link #components()}. */
        int length();

        /** A number as it is stored: a normalized unsigned byte runs from 0 to 255. */
        double get(int index);
    }
}
