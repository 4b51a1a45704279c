package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengl.GL33C;

/**
 * Attributes, and perhaps 32-bit indices, ready to draw. It takes over their buffers, and closes them with itself. A
 * buffer may be refilled, at any size, between draws.
 */
public final class VertexArray extends GlObject {
    /** Whether {@link #fromGeometry} puts all attributes into one buffer, vertex by vertex, or each into its own. */
    public enum Layout {
        INTERLEAVED,
        SEPARATE
    }

    private final PrimitiveType primitiveType;
    private final List<VertexAttribute> attributes;
    private final @Nullable Buffer indexBuffer;

    /**
     * With no attributes, the shader works from {@code gl_VertexID} alone.
     *
     * @throws IllegalArgumentException if an index is repeated, or the per-vertex attributes differ in length
     */
    public VertexArray(
            Context context,
            PrimitiveType primitiveType,
            List<VertexAttribute> attributes,
            @Nullable Buffer indexBuffer) {
        super(context, () -> create(attributes, indexBuffer));
        this.primitiveType = primitiveType;
        this.attributes = List.copyOf(attributes);
        this.indexBuffer = indexBuffer;
    }

    /**
     * Uploads a geometry.
     *
     * @param locations the shader location of each attribute, by name; attributes without one are left out
     */
    public static VertexArray fromGeometry(
            Context context, VertexData geometry, Map<String, Integer> locations, Layout layout, BufferUsage usage) {
        return new VertexUpload(geometry, locations).toVertexArray(context, layout, usage);
    }

    public List<VertexAttribute> attributes() {
        return attributes;
    }

    public @Nullable Buffer indexBuffer() {
        return indexBuffer;
    }

    /** How many indices there are, or how many vertices where there is no index buffer. */
    public int count() {
        if (indexBuffer != null) {
            return (int) (indexBuffer.sizeInBytes() / Integer.BYTES);
        }
        return attributes.stream()
                .filter(attribute -> attribute.instanceDivisor() == 0)
                .mapToInt(VertexAttribute::length)
                .min()
                .orElse(0);
    }

    void draw(int first, int count, int instances) {
        glBindVertexArray(name());
        // A driver may read past the end of a buffer without complaint, or crash.
        for (VertexAttribute attribute : attributes) {
            if (attribute.buffer().isClosed()) {
                throw new IllegalStateException("the buffer of vertex attribute " + attribute.index() + " is closed");
            } else if (attribute.instanceDivisor() > 0) {
                Objects.checkFromIndexSize(0, instances, (long) attribute.length() * attribute.instanceDivisor());
            } else if (indexBuffer == null) {
                Objects.checkFromIndexSize(first, count, attribute.length());
            }
        }
        if (indexBuffer == null) {
            glDrawArraysInstanced(codeOf(primitiveType), first, count, instances);
        } else {
            Objects.checkFromIndexSize(first, count, count());
            glDrawElementsInstanced(
                    codeOf(primitiveType), count, GL_UNSIGNED_INT, (long) first * Integer.BYTES, instances);
        }
    }

    @Override
    void delete(int glName) {
        glDeleteVertexArrays(glName);
        attributes.forEach(attribute -> attribute.buffer().close());
        if (indexBuffer != null) {
            indexBuffer.close();
        }
    }

    private static int create(List<VertexAttribute> attributes, @Nullable Buffer indexBuffer) {
        validate(attributes);
        int indices = indexBuffer == null ? 0 : indexBuffer.name();
        int name = glGenVertexArrays();
        glBindVertexArray(name);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices);
        for (VertexAttribute attribute : attributes) {
            glBindBuffer(GL_ARRAY_BUFFER, attribute.buffer().name());
            glEnableVertexAttribArray(attribute.index());
            glVertexAttribPointer(
                    attribute.index(),
                    attribute.components(),
                    codeOf(attribute.datatype()),
                    attribute.normalized(),
                    attribute.strideInBytes(),
                    attribute.offsetInBytes());
            glVertexAttribDivisor(attribute.index(), attribute.instanceDivisor());
        }
        return name;
    }

    private static void validate(List<VertexAttribute> attributes) {
        BitSet used = new BitSet();
        int vertices = -1;
        for (VertexAttribute attribute : attributes) {
            String subject = "vertex attribute " + attribute.index();
            if (attribute.buffer().isClosed()) {
                throw new IllegalArgumentException(subject + ": its buffer is closed");
            }
            if (used.get(attribute.index())) {
                throw new IllegalArgumentException(subject + ": the index is used twice");
            }
            used.set(attribute.index());
            if (attribute.instanceDivisor() == 0) {
                if (vertices >= 0 && attribute.length() != vertices) {
                    throw new IllegalArgumentException(
                            subject + ": it has " + attribute.length() + " vertices, and the others have " + vertices);
                }
                vertices = attribute.length();
            }
        }
    }

    private static int codeOf(PrimitiveType type) {
        return switch (type) {
            case POINTS -> GL33C.GL_POINTS;
            case LINES -> GL33C.GL_LINES;
            case LINE_STRIP -> GL33C.GL_LINE_STRIP;
            case TRIANGLES -> GL33C.GL_TRIANGLES;
            case TRIANGLE_STRIP -> GL33C.GL_TRIANGLE_STRIP;
        };
    }

    private static int codeOf(ComponentDatatype type) {
        return switch (type) {
            case BYTE -> GL33C.GL_BYTE;
            case UNSIGNED_BYTE -> GL33C.GL_UNSIGNED_BYTE;
            case SHORT -> GL33C.GL_SHORT;
            case UNSIGNED_SHORT -> GL33C.GL_UNSIGNED_SHORT;
            case INT -> GL33C.GL_INT;
            case UNSIGNED_INT -> GL33C.GL_UNSIGNED_INT;
            case FLOAT -> GL33C.GL_FLOAT;
            case DOUBLE -> GL33C.GL_DOUBLE;
        };
    }
}
