package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.VertexArray;
import dev.orrery.render.internal.gl.VertexAttribute;
import dev.orrery.render.testing.OpenGl;
import java.util.List;

/** The least that a drawable can be: a square of one colour. */
final class Card extends Drawable {
    private final VertexArray vertices;
    private final DrawCommand command;

    /** Squarely in front of a camera, and a fifth as wide as it is far. */
    static Card facing(Camera camera, double distance, String id, Color color) {
        Cartesian3 middle = camera.position().plus(camera.direction().times(distance));
        return new Card(middle, camera.right().times(distance / 10), camera.up().times(distance / 10), id, color);
    }

    Card(Cartesian3 middle, Cartesian3 right, Cartesian3 up, String id, Color color) {
        float[] split = new float[24];
        for (int corner = 0; corner < 4; corner++) {
            Cartesian3 position = middle.plus(right.times(corner % 2 * 2 - 1)).plus(up.times(corner < 2 ? -1 : 1));
            for (int axis = 0; axis < 3; axis++) {
                double value = position.toVector().get(axis);
                split[6 * corner + axis] = (float) value;
                split[6 * corner + 3 + axis] = (float) (value - (float) value);
            }
        }
        Buffer buffer = new Buffer(OpenGl.context(), BufferUsage.STATIC_DRAW).set(split);
        vertices = new VertexArray(
                OpenGl.context(),
                PrimitiveType.TRIANGLE_STRIP,
                List.of(
                        VertexAttribute.of(0, buffer, 3, ComponentDatatype.FLOAT)
                                .withLayout(0, 24),
                        VertexAttribute.of(1, buffer, 3, ComponentDatatype.FLOAT)
                                .withLayout(12, 24)),
                null);
        Pass pass = color.alpha() < 1 ? Pass.TRANSLUCENT : Pass.OPAQUE;
        command = new DrawCommand(pass, ShaderSource.of("test/card.vert", "test/card.frag"), vertices)
                .bounds(new BoundingSphere(middle, right.plus(up).magnitude()))
                .uniforms(program -> program.set("u_color", color))
                .pickable(1, index -> id);
    }

    @Override
    void update(FrameState frame) {
        frame.submit(command);
    }

    @Override
    public void close() {
        vertices.close();
    }
}
