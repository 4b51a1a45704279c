package dev.orrery.render.internal.gl;

import dev.orrery.render.ComponentDatatype;

/**
 * Where one input of a vertex shader lies in a buffer.
 *
 * @param index the shader's {@code layout(location = …)}
 * @param strideInBytes from one vertex to the next, or 0 if they are packed tightly
 * @param instanceDivisor 0 to advance with each vertex, or n to advance with every nth instance
 */
public record VertexAttribute(
        int index,
        Buffer buffer,
        int components,
        ComponentDatatype datatype,
        boolean normalized,
        int offsetInBytes,
        int strideInBytes,
        int instanceDivisor) {
    /** The fewest that OpenGL 3.3 promises. */
    private static final int MAXIMUM_ATTRIBUTES = 16;

    private static final int MAXIMUM_STRIDE = 255;

    public VertexAttribute {
        require(index >= 0 && index < MAXIMUM_ATTRIBUTES, index, "the index must be from 0 to 15");
        require(buffer != null, index, "it has no buffer");
        require(components >= 1 && components <= 4, index, "it must have 1 to 4 components, not " + components);
        require(
                strideInBytes >= 0 && strideInBytes <= MAXIMUM_STRIDE,
                index,
                "the stride must be from 0 to 255 bytes, not " + strideInBytes);
        require(offsetInBytes >= 0, index, "the offset is negative");
        require(instanceDivisor >= 0, index, "the instance divisor is negative");
    }

    /** An attribute that fills its buffer. */
    public static VertexAttribute of(int index, Buffer buffer, int components, ComponentDatatype datatype) {
        return new VertexAttribute(index, buffer, components, datatype, false, 0, 0, 0);
    }

    public VertexAttribute withLayout(int offset, int stride) {
        return new VertexAttribute(index, buffer, components, datatype, normalized, offset, stride, instanceDivisor);
    }

    public VertexAttribute withInstanceDivisor(int divisor) {
        return new VertexAttribute(
                index, buffer, components, datatype, normalized, offsetInBytes, strideInBytes, divisor);
    }

    /** How many values the buffer holds now. */
    int length() {
        int size = components * datatype.sizeInBytes();
        long room = buffer.sizeInBytes() - offsetInBytes - size;
        return room < 0 ? 0 : (int) (room / (strideInBytes == 0 ? size : strideInBytes)) + 1;
    }

    private static void require(boolean condition, int index, String problem) {
        if (!condition) {
            throw new IllegalArgumentException("vertex attribute " + index + ": " + problem);
        }
    }
}
