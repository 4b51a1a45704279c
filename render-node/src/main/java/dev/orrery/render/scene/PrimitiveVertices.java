package dev.orrery.render.scene;

import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.Texture;
import dev.orrery.render.internal.gl.VertexArray;
import dev.orrery.render.internal.gl.VertexAttribute;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A primitive's mesh on the GPU, with its indices in the order of drawing. A translucent solid is listed twice, first
 * turned inside out, so that one draw that drops back faces shows each solid's far side and then its near side.
 */
final class PrimitiveVertices implements AutoCloseable {
    private final VertexArray vertexArray;
    private final int[] indices;
    private final int[] firstIndices;

    /** The instances in order, when they share one mesh. Its indices are then fixed: inside out, and as they are. */
    private final @Nullable Buffer orderBuffer;

    private final @Nullable Texture orderTexture;

    /** For each place in the order, where its indices start on the GPU; and last, their number. */
    private int[] starts = {0};

    PrimitiveVertices(Context context, PrimitiveMesh mesh, VertexArray.Layout layout) {
        indices = mesh.vertices.indices();
        firstIndices = mesh.firstIndices;
        vertexArray = VertexArray.fromGeometry(
                context, new GeometryData(mesh.vertices), PrimitiveMesh.LOCATIONS, layout, BufferUsage.STATIC_DRAW);
        orderBuffer = mesh.shared ? new Buffer(context, BufferUsage.DYNAMIC_DRAW) : null;
        orderTexture = orderBuffer == null ? null : Texture.ofBuffer(orderBuffer, PixelFormat.R32I);
        if (mesh.shared) {
            gather(new int[] {0}, 0);
        }
    }

    int indexCount(int instance) {
        return orderBuffer == null ? firstIndices[instance + 1] - firstIndices[instance] : indices.length;
    }

    long sizeInBytes() {
        return vertexArray.attributes().stream()
                .map(VertexAttribute::buffer)
                .distinct()
                .mapToLong(Buffer::sizeInBytes)
                .sum();
    }

    void arrange(DrawOrder order, boolean solids) {
        if (orderBuffer == null) {
            gather(order.items(), solids ? order.opaqueCount() : Integer.MAX_VALUE);
        } else {
            orderBuffer.set(order.items());
        }
    }

    /** Draws the places {@code from} up to {@code to} of the order that was last arranged. */
    DrawCommand command(
            Pass pass, ShaderSource shader, int from, int to, boolean bothSides, Consumer<ShaderProgram> uniforms) {
        DrawCommand command = new DrawCommand(pass, shader, vertexArray);
        Texture order = orderTexture;
        if (order == null) {
            return command.range(starts[from], starts[to] - starts[from]).uniforms(uniforms);
        }
        return command.range(bothSides ? 0 : indices.length, (bothSides ? 2 : 1) * indices.length)
                .instances(to - from)
                .uniforms(uniforms.andThen(
                        program -> program.set("u_order", order).setInt("u_firstInOrder", from)));
    }

    @Override
    public void close() {
        vertexArray.close();
        if (orderTexture != null) {
            orderTexture.close();
        }
    }

    private void gather(int[] meshes, int firstDoubled) {
        starts = new int[meshes.length + 1];
        for (int place = 0; place < meshes.length; place++) {
            starts[place + 1] = starts[place] + (place < firstDoubled ? 1 : 2) * indexCount(meshes[place]);
        }
        int[] gathered = new int[starts[meshes.length]];
        for (int place = 0; place < meshes.length; place++) {
            int first = firstIndices[meshes[place]];
            int count = indexCount(meshes[place]);
            for (int i = 0; place >= firstDoubled && i < count; i++) {
                gathered[starts[place] + i] = indices[first + count - 1 - i];
            }
            System.arraycopy(indices, first, gathered, starts[place + 1] - count, count);
        }
        Objects.requireNonNull(vertexArray.indexBuffer()).set(gathered);
    }
}
