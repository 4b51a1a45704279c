package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.RenderState;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.Texture;
import dev.orrery.render.internal.gl.VertexArray;
import dev.orrery.render.internal.gl.VertexAttribute;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.lwjgl.system.MemoryUtil;

/** Keeps the GPU's copy of packed polygons up to date, and draws it with {@code buffer-polygon.vert}. */
final class BufferPolygonRenderer implements AutoCloseable, DrawOrder.Items {
    /** High and low parts of a position, and the polygon's number. */
    private static final int FLOATS = 7;

    private final PackedPolygons store;
    private final Buffer vertexBuffer;
    private final Buffer indexBuffer;
    private final Buffer colorBuffer;
    private final VertexArray vertexArray;
    private final Texture colors;
    private final DrawOrder order = new DrawOrder();
    private BoundingSphere totalBounds = new BoundingSphere(Cartesian3.ZERO, 0);
    private Cartesian3 eye = Cartesian3.ZERO;
    private boolean draped;

    /** For each place in the order, where its indices start; and last, their number. */
    private int[] starts = {0};

    BufferPolygonRenderer(Context context, PackedPolygons store) {
        this.store = store;
        vertexBuffer = new Buffer(context, BufferUsage.STATIC_DRAW);
        indexBuffer = new Buffer(context, BufferUsage.DYNAMIC_DRAW);
        colorBuffer = new Buffer(context, BufferUsage.DYNAMIC_DRAW);
        colors = Texture.ofBuffer(colorBuffer, PixelFormat.RGBA8);
        List<VertexAttribute> attributes = IntStream.range(0, 3)
                .mapToObj(i -> VertexAttribute.of(i, vertexBuffer, i < 2 ? 3 : 1, ComponentDatatype.FLOAT)
                        .withLayout(3 * i * Float.BYTES, FLOATS * Float.BYTES))
                .toList();
        vertexArray = new VertexArray(context, PrimitiveType.TRIANGLES, attributes, indexBuffer);
    }

    void submit(FrameState frame, boolean lit, boolean drape, IntFunction<?> ids) {
        draped = drape;
        upload(frame.view().camera().position());
        List<String> defines = new ArrayList<>();
        if (lit) {
            defines.add("LIT");
        }
        if (draped) {
            defines.add("DRAPED");
        }
        ShaderSource shader = new ShaderSource("buffer-polygon.vert", "primitive.frag", defines);
        order.forEachRun(
                this,
                totalBounds,
                (from, to, translucent, bounds) ->
                        frame.submit(new DrawCommand(translucent ? Pass.TRANSLUCENT : Pass.OPAQUE, shader, vertexArray)
                                .range(starts[from], starts[to] - starts[from])
                                .renderState(translucent || draped ? RenderState.TRANSLUCENT : RenderState.OPAQUE)
                                .bounds(bounds)
                                .pickable(store.size, ids)
                                .uniforms(program ->
                                        Shading.setGroundUniforms(program.set("u_colors", colors), frame.view()))));
    }

    @Override
    public int count() {
        return store.size;
    }

    @Override
    public boolean isDrawn(int polygon) {
        return !store.hidden.get(polygon);
    }

    @Override
    public boolean isTranslucent(int polygon) {
        return !draped && (store.colors[polygon] & 0xFF) < 0xFF;
    }

    @Override
    public BoundingSphere bounds(int polygon) {
        return BoundingSphere.fromVertices(store.positions, store.firstVertex(polygon), store.vertexCount(polygon));
    }

    @Override
    public void close() {
        vertexArray.close();
        colors.close();
    }

    private void upload(Cartesian3 newEye) {
        if (store.positionsChanged) {
            uploadPositions();
        }
        if (store.colorsChanged) {
            uploadColors();
        }
        boolean sorted = order.opaqueCount() < order.items().length;
        if (store.positionsChanged || store.colorsChanged || store.orderChanged || (sorted && !newEye.equals(eye))) {
            eye = newEye;
            if (order.update(this, eye) || store.positionsChanged) {
                uploadIndices();
            }
        }
        store.positionsChanged = false;
        store.colorsChanged = false;
        store.orderChanged = false;
    }

    private void uploadPositions() {
        int vertexCount = store.positionRuns.total() / 3;
        float[] vertices = new float[Math.multiplyExact(FLOATS, vertexCount)];
        for (int polygon = 0, vertex = 0; polygon < store.size; polygon++) {
            for (int end = vertex + store.vertexCount(polygon); vertex < end; vertex++) {
                for (int axis = 0; axis < 3; axis++) {
                    double value = store.positions[3 * vertex + axis];
                    vertices[FLOATS * vertex + axis] = (float) value;
                    vertices[FLOATS * vertex + 3 + axis] = (float) (value - (float) value);
                }
                vertices[FLOATS * vertex + 6] = (float) polygon;
            }
        }
        vertexBuffer.set(vertices);
        totalBounds = BoundingSphere.fromVertices(store.positions, 0, vertexCount);
    }

    private void uploadColors() {
        ByteBuffer texels = MemoryUtil.memAlloc(Integer.BYTES * store.size);
        try {
            texels.order(ByteOrder.BIG_ENDIAN).asIntBuffer().put(store.colors, 0, store.size);
            colorBuffer.set(texels);
        } finally {
            MemoryUtil.memFree(texels);
        }
    }

    private void uploadIndices() {
        int[] polygons = order.items();
        int[] indices = new int[store.triangleRuns.total()];
        starts = new int[polygons.length + 1];
        for (int place = 0; place < polygons.length; place++) {
            int polygon = polygons[place];
            int first = store.triangleRuns.start(polygon);
            int count = store.triangleRuns.length(polygon);
            for (int i = 0; i < count; i++) {
                indices[starts[place] + i] = store.firstVertex(polygon) + store.triangles[first + i];
            }
            starts[place + 1] = starts[place] + count;
        }
        indexBuffer.set(indices);
    }
}
