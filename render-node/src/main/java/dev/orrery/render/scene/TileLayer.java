package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.RenderState;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.VertexArray;
import dev.orrery.render.internal.gl.VertexAttribute;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Paints map tiles into a texture of the picture's size, from which the globe's shader takes its ground. */
final class TileLayer implements AutoCloseable {
    private static final ShaderSource SHADER = ShaderSource.of("tile.vert", "tile.frag");
    private static final RenderState STATE =
            new RenderState(RenderState.DepthTest.ALWAYS, false, false, RenderState.Cull.BACK);

    /** The share of its side by which a tile overlaps its neighbours, so that no crack opens between two levels. */
    private static final double OVERLAP = 1 / 512.0;

    /** Pixels. */
    private static final double HORIZON_LIFT = 1.5;

    /** A position in eye space, and texture coordinates. */
    private static final int STRIDE = 5 * Float.BYTES;

    private final Context context;
    private final TileCache cache;
    private final Staging staging = new Staging();
    private final Buffer buffer;
    private final VertexArray vertices;
    private @Nullable View selectedFor;
    private List<Tile> tiles = List.of();
    private List<TileCache.Patch> patches = List.of();

    TileLayer(Context context, TileSource source, Runnable onArrival) {
        this.context = context;
        cache = new TileCache(context, source, onArrival, System::nanoTime);
        buffer = new Buffer(context, BufferUsage.STREAM_DRAW);
        vertices = new VertexArray(
                context,
                PrimitiveType.TRIANGLES,
                List.of(
                        VertexAttribute.of(0, buffer, 3, ComponentDatatype.FLOAT)
                                .withLayout(0, STRIDE),
                        VertexAttribute.of(1, buffer, 2, ComponentDatatype.FLOAT)
                                .withLayout(3 * Float.BYTES, STRIDE)),
                null);
    }

    /** Takes in what has arrived and asks for what the view lacks. Returns whether it now has other tiles to draw. */
    boolean update(View view, boolean complete) {
        if (!view.equals(selectedFor)) {
            selectedFor = view;
            tiles = TileSelection.of(view);
        }
        List<TileCache.Patch> before = patches;
        patches = cache.cover(tiles, complete);
        return !patches.equals(before);
    }

    /** Draws into the bound framebuffer, with straight alpha. */
    void draw(View view, Programs programs) {
        patches.forEach(patch -> write(patch, view));
        staging.flushTo(buffer);
        ShaderProgram program = programs.get(SHADER);
        view.setUniforms(program, new Matrix4d());
        int first = 0;
        for (TileCache.Patch patch : patches) {
            int count = 6 * divisions(patch.tile()) * divisions(patch.tile());
            context.draw(program.set("u_image", patch.texture()), STATE, vertices, first, count, 1);
            first += count;
        }
    }

    @Override
    public void close() {
        cache.close();
        vertices.close();
    }

    private void write(TileCache.Patch patch, View view) {
        Tile tile = patch.tile();
        int side = divisions(tile) + 1;
        double share = 1.0 / (1 << (tile.level() - patch.source().level()));
        float[] grid = new float[5 * side * side];
        FloatBuffer points = FloatBuffer.wrap(grid);
        Vector3d eye = new Vector3d();
        double horizon = view.distanceToHorizon();
        for (int point = 0; point < side * side; point++) {
            int row = point / side;
            double across = (1 + 2 * OVERLAP) * (point % side) / (side - 1) - OVERLAP;
            double down = (1 + 2 * OVERLAP) * row / (side - 1) - OVERLAP;
            Cartesian3 position = tile.position(across, down);
            // Flat triangles sag, and would bare the globe's last row of pixels. So the horizon is raised over it.
            double distance = position.distanceTo(view.camera().position());
            double lift = HORIZON_LIFT * view.metresPerPixel(distance) * Math.min(Math.pow(distance / horizon, 4), 1);
            position = position.times(1 + lift / position.magnitude());
            view.toEye(position.x(), position.y(), position.z(), eye);
            points.put((float) eye.x).put((float) eye.y).put((float) eye.z);
            points.put((float) (share * (tile.x() + across) - patch.source().x()));
            points.put((float) (1 - (share * (tile.y() + down) - patch.source().y())));
        }
        int[] corners = {0, side, 1, 1, side, side + 1};
        for (int point = 0; point < side * (side - 1); point++) {
            for (int i = 0; i < corners.length && point % side < side - 1; i++) {
                ByteBuffer bytes = staging.reserve(STRIDE);
                for (int value = 0; value < 5; value++) {
                    bytes.putFloat(grid[5 * (point + corners[i]) + value]);
                }
            }
        }
    }

    /** Enough to follow the Earth's curve and Mercator's stretch to a fifth of a texel. */
    private static int divisions(Tile tile) {
        return Math.max(2, 32 >> (tile.level() / 2));
    }
}
