package dev.orrery.render.scene;

import static dev.orrery.render.ComponentDatatype.FLOAT;
import static dev.orrery.render.ComponentDatatype.UNSIGNED_BYTE;

import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.Texture;
import dev.orrery.render.internal.gl.VertexArray;
import dev.orrery.render.internal.gl.VertexAttribute;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.joml.Matrix3x2d;
import org.jspecify.annotations.Nullable;

/** Gathers a frame's textured rectangles for one draw. Like a pen, it keeps its settings from one to the next. */
final class SpriteBatch implements AutoCloseable {
    private static final int STRIDE = 40;

    final Atlas atlas;

    /** From the coordinates of rectangles to window pixels. */
    final Matrix3x2d transform = new Matrix3x2d();

    private final ShaderSource shader;
    private final Staging staging = new Staging();
    private final float[] texels = new float[4];
    private final float[] shape = new float[3];
    private @Nullable VertexArray vertices;
    private int quads;
    private float depth;
    private int color;
    private int pickIndex;

    SpriteBatch(ShaderSource shader, Sampler sampler) {
        this.shader = shader;
        this.atlas = new Atlas(sampler);
    }

    void setPaint(float depth, int packedColor, int pickIndex) {
        this.depth = depth;
        this.color = packedColor;
        this.pickIndex = pickIndex;
    }

    void setTexels(double left, double bottom, double width, double height) {
        texels[0] = (float) left;
        texels[1] = (float) bottom;
        texels[2] = (float) (left + width);
        texels[3] = (float) (bottom + height);
    }

    /** For text: paints from {@code outer} to {@code inner} pixels inside a glyph's edge. */
    void setBand(double pixelsPerUnit, double outer, double inner) {
        shape[0] = (float) pixelsPerUnit;
        shape[1] = (float) outer;
        shape[2] = (float) inner;
    }

    void add(double left, double bottom, double width, double height) {
        ByteBuffer bytes = staging.reserve(4 * STRIDE);
        for (int corner = 0; corner < 4; corner++) {
            int column = corner % 2;
            int row = corner / 2;
            double x = left + column * width;
            double y = bottom + row * height;
            bytes.putFloat((float) (transform.m00 * x + transform.m10 * y + transform.m20))
                    .putFloat((float) (transform.m01 * x + transform.m11 * y + transform.m21))
                    .putFloat(depth)
                    .putFloat(texels[2 * column])
                    .putFloat(texels[1 + 2 * row])
                    .putInt(color)
                    .putFloat(shape[0])
                    .putFloat(shape[1])
                    .putFloat(shape[2])
                    .putFloat((float) pickIndex);
        }
        quads++;
    }

    /** Uploads the rectangles, and starts again. */
    DrawCommand finish(Context context) {
        if (vertices == null) {
            vertices = createVertices(context);
        }
        staging.flushTo(vertices.attributes().get(0).buffer());
        Staging.indexQuads(Objects.requireNonNull(vertices.indexBuffer()), quads);
        Texture texture = atlas.texture(context);
        DrawCommand command = new DrawCommand(Pass.SOFT_EDGED, shader, vertices)
                .range(0, 6 * quads)
                .uniforms(program -> program.set("u_atlas", texture));
        quads = 0;
        return command;
    }

    @Override
    public void close() {
        atlas.close();
        if (vertices != null) {
            vertices.close();
        }
    }

    private static VertexArray createVertices(Context context) {
        Buffer buffer = new Buffer(context, BufferUsage.STREAM_DRAW);
        List<VertexAttribute> attributes = List.of(
                new VertexAttribute(0, buffer, 3, FLOAT, false, 0, STRIDE, 0),
                new VertexAttribute(1, buffer, 2, FLOAT, false, 12, STRIDE, 0),
                new VertexAttribute(2, buffer, 4, UNSIGNED_BYTE, true, 20, STRIDE, 0),
                new VertexAttribute(3, buffer, 3, FLOAT, false, 24, STRIDE, 0),
                new VertexAttribute(4, buffer, 1, FLOAT, false, 36, STRIDE, 0));
        return new VertexArray(
                context, PrimitiveType.TRIANGLES, attributes, new Buffer(context, BufferUsage.STATIC_DRAW));
    }
}
