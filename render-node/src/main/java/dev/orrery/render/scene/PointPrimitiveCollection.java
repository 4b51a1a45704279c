package dev.orrery.render.scene;

import static dev.orrery.render.ComponentDatatype.FLOAT;
import static dev.orrery.render.ComponentDatatype.UNSIGNED_BYTE;

import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.VertexArray;
import dev.orrery.render.internal.gl.VertexAttribute;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Dots, the cheapest of markers: one vertex each. */
public final class PointPrimitiveCollection extends MarkerCollection<PointPrimitive> {
    private static final ShaderSource SHADER = ShaderSource.of("point.vert", "point.frag");
    private static final int STRIDE = 32;

    private final Staging staging = new Staging();
    private @Nullable VertexArray vertices;
    private double maximumRadius;

    /** Whether any point of this frame has an outline or a hollow. A software renderer pays for those at every pixel. */
    private boolean decorated;

    public PointPrimitiveCollection() {}

    @Override
    PointPrimitive create(Object id) {
        return new PointPrimitive(this, id);
    }

    @Override
    void begin(FrameState frame) {
        decorated = false;
        maximumRadius = (frame.context().maximumPointSize() - 1) / 2;
    }

    @Override
    void write(PointPrimitive point, Placement placement, int pickIndex) {
        double radius = Math.min(point.reach(placement), maximumRadius);
        double inner = Math.max(radius - placement.scale * point.outlineWidth, 0);
        boolean hollow = point.prominence == Prominence.TENTATIVE;
        Prominence tone = hollow ? Prominence.FULL : point.prominence;
        boolean usual = tone == Prominence.FULL && placement.opacity == 1;
        decorated |= hollow || inner < radius;
        staging.reserve(STRIDE)
                .putFloat((float) placement.x)
                .putFloat((float) placement.y)
                .putFloat(Layer.POINT.raise(placement.depth))
                .putFloat((float) radius)
                .putFloat((float) inner)
                .putFloat(hollow ? (float) (0.55 * inner) : 0)
                .putInt(usual ? point.packedColor : Staging.pack(tone.greyed(point.color), placement.opacity))
                .putInt(
                        usual
                                ? point.packedOutlineColor
                                : Staging.pack(tone.greyed(point.outlineColor), placement.opacity));
    }

    @Override
    void discardWritten() {
        staging.discard();
    }

    @Override
    DrawCommand finish(FrameState frame) {
        if (vertices == null) {
            vertices = createVertices(frame.context());
        }
        staging.flushTo(vertices.attributes().get(0).buffer());
        return new DrawCommand(Pass.SOFT_EDGED, decorated ? SHADER.with("DECORATED") : SHADER, vertices);
    }

    @Override
    void closeObjects() {
        if (vertices != null) {
            vertices.close();
        }
    }

    private static VertexArray createVertices(Context context) {
        Buffer buffer = new Buffer(context, BufferUsage.STREAM_DRAW);
        List<VertexAttribute> attributes = List.of(
                new VertexAttribute(0, buffer, 3, FLOAT, false, 0, STRIDE, 0),
                new VertexAttribute(1, buffer, 3, FLOAT, false, 12, STRIDE, 0),
                new VertexAttribute(2, buffer, 4, UNSIGNED_BYTE, true, 24, STRIDE, 0),
                new VertexAttribute(3, buffer, 4, UNSIGNED_BYTE, true, 28, STRIDE, 0));
        return new VertexArray(context, PrimitiveType.POINTS, attributes, null);
    }
}
