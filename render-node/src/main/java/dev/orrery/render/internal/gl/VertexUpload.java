package dev.orrery.render.internal.gl;

import dev.orrery.render.ComponentDatatype;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.lwjgl.system.MemoryUtil;

/** Checks a geometry, and packs it into buffers. */
final class VertexUpload {
    private record Column(String name, int location, VertexData.Attribute values) {
        ComponentDatatype datatype() {
            return values.datatype() == ComponentDatatype.DOUBLE ? ComponentDatatype.FLOAT : values.datatype();
        }

        /** Rounded up to four bytes, since GPUs fetch unaligned attributes slowly. */
        int sizeInBytes() {
            return (values.components() * datatype().sizeInBytes() + 3) & ~3;
        }
    }

    private final VertexData geometry;
    private final List<Column> columns = new ArrayList<>();
    private final int vertexCount;

    VertexUpload(VertexData geometry, Map<String, Integer> locations) {
        this.geometry = geometry;
        geometry.attributes().forEach((name, values) -> {
            Integer location = locations.get(name);
            if (location != null) {
                columns.add(new Column(name, location, values));
            }
        });
        if (columns.isEmpty()) {
            throw new IllegalArgumentException("the geometry has none of the attributes " + locations.keySet());
        }
        columns.sort(Comparator.comparingInt(Column::location));
        vertexCount = countVertices(columns.get(0));
        for (Column column : columns) {
            if (countVertices(column) != vertexCount) {
                throw new IllegalArgumentException("attribute %s has %d vertices, and %s has %d"
                        .formatted(column.name, countVertices(column), columns.get(0).name, vertexCount));
            }
        }
    }

    VertexArray toVertexArray(Context context, VertexArray.Layout layout, BufferUsage usage) {
        int[] indices = geometry.indices();
        List<Buffer> buffers = new ArrayList<>();
        try {
            List<VertexAttribute> attributes = new ArrayList<>();
            int perBuffer = layout == VertexArray.Layout.INTERLEAVED ? columns.size() : 1;
            for (int i = 0; i < columns.size(); i += perBuffer) {
                Buffer buffer = new Buffer(context, usage);
                buffers.add(buffer);
                pack(columns.subList(i, i + perBuffer), buffer, attributes);
            }
            Buffer indexBuffer = null;
            if (indices != null) {
                checkIndices(indices);
                indexBuffer = new Buffer(context, usage).set(indices);
                buffers.add(indexBuffer);
            }
            return new VertexArray(context, geometry.primitiveType(), attributes, indexBuffer);
        } catch (RuntimeException e) {
            buffers.forEach(Buffer::close);
            throw e;
        }
    }

    private void pack(List<Column> group, Buffer buffer, List<VertexAttribute> attributes) {
        int stride = group.stream().mapToInt(Column::sizeInBytes).sum();
        ByteBuffer bytes = MemoryUtil.memCalloc(Math.multiplyExact(stride, vertexCount));
        try {
            int offset = 0;
            for (Column column : group) {
                ComponentDatatype datatype = column.datatype();
                int components = column.values.components();
                attributes.add(new VertexAttribute(
                        column.location, buffer, components, datatype, column.values.normalized(), offset, stride, 0));
                for (int vertex = 0; vertex < vertexCount; vertex++) {
                    for (int i = 0; i < components; i++) {
                        int at = vertex * stride + offset + i * datatype.sizeInBytes();
                        put(datatype, bytes, at, column.values.get(vertex * components + i));
                    }
                }
                offset += column.sizeInBytes();
            }
            buffer.set(bytes);
        } finally {
            MemoryUtil.memFree(bytes);
        }
    }

    private void checkIndices(int[] indices) {
        for (int index : indices) {
            if (index < 0 || index >= vertexCount) {
                throw new IllegalArgumentException("index " + index + " is not one of " + vertexCount + " vertices");
            }
        }
    }

    private static int countVertices(Column column) {
        int components = column.values.components();
        if (components < 1 || components > 4 || column.values.length() % components != 0) {
            throw new IllegalArgumentException(
                    "attribute %s has %d numbers in groups of %d; it needs whole groups of 1 to 4"
                            .formatted(column.name, column.values.length(), components));
        }
        return column.values.length() / components;
    }

    private static ByteBuffer put(ComponentDatatype datatype, ByteBuffer destination, int offset, double value) {
        return switch (datatype) {
            case BYTE, UNSIGNED_BYTE -> destination.put(offset, (byte) (int) value);
            case SHORT, UNSIGNED_SHORT -> destination.putShort(offset, (short) (int) value);
            case INT, UNSIGNED_INT -> destination.putInt(offset, (int) (long) value);
            case FLOAT, DOUBLE -> destination.putFloat(offset, (float) value);
        };
    }
}
