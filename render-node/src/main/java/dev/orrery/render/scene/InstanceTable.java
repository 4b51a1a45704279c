package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.Texture;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** What {@code primitive.vert} reads about each instance, and the instances' Earth-fixed bounds. */
final class InstanceTable implements AutoCloseable {
    static final int COLOR_TEXEL = 0;
    static final int DEPTH_FAIL_COLOR_TEXEL = 1;

    /** Two colours; three columns, each with a high part of the translation; its low parts and the line width. */
    private static final int FLOATS = 6 * 4;

    /** Wider than any picture. */
    private static final double WIDEST_LINE = 1e4;

    private final List<GeometryInstance> instances;
    private final List<BoundingSphere> localBounds;
    private final BoundingSphere[] bounds;
    private final BitSet mirrored = new BitSet();
    private final float[] rows;
    private final Buffer buffer;
    private final Texture texture;
    private BoundingSphere totalBounds = new BoundingSphere(Cartesian3.ZERO, 0);

    InstanceTable(Context context, List<GeometryInstance> instances, List<BoundingSphere> localBounds) {
        this.instances = instances;
        this.localBounds = localBounds;
        bounds = new BoundingSphere[instances.size()];
        rows = new float[FLOATS * instances.size()];
        buffer = new Buffer(context, BufferUsage.DYNAMIC_DRAW).set(rows);
        texture = Texture.ofBuffer(buffer, PixelFormat.RGBA32F);
    }

    /** Reads the instances that have changed, of which there must be one or more. */
    void update(BitSet changed, Matrix4dc primitiveMatrix) {
        Matrix4d toFixed = new Matrix4d();
        changed.stream().forEach(index -> {
            GeometryInstance instance = instances.get(index);
            write(FloatBuffer.wrap(rows, FLOATS * index, FLOATS), instance);
            primitiveMatrix.translate(instance.offset().toVector(), toFixed).mul(instance.modelMatrix);
            bounds[index] = localBounds.get(index).transform(toFixed);
            mirrored.set(index, toFixed.determinant3x3() < 0);
        });
        int first = FLOATS * changed.nextSetBit(0);
        buffer.write((long) Float.BYTES * first, Arrays.copyOfRange(rows, first, FLOATS * changed.length()));
        totalBounds = Arrays.stream(bounds).reduce(BoundingSphere::union).orElseThrow();
    }

    Texture texture() {
        return texture;
    }

    BoundingSphere bounds(int index) {
        return bounds[index];
    }

    BoundingSphere totalBounds() {
        return totalBounds;
    }

    /** Whether a matrix turns some instance inside out, so that its winding cannot be trusted. */
    boolean anyMirrored() {
        return !mirrored.isEmpty();
    }

    @Override
    public void close() {
        texture.close();
    }

    private static void write(FloatBuffer row, GeometryInstance instance) {
        for (Color color : List.of(instance.color(), instance.depthFailColor())) {
            put(row, color.red(), color.green(), color.blue(), color.alpha());
        }
        Matrix4d matrix = instance.modelMatrix;
        Vector3d low = matrix.getTranslation(new Vector3d());
        Vector3d high = new Vector3d((float) low.x, (float) low.y, (float) low.z);
        low.sub(high).add(instance.offset().toVector());
        for (int column = 0; column < 3; column++) {
            put(row, matrix.get(column, 0), matrix.get(column, 1), matrix.get(column, 2), high.get(column));
        }
        put(row, low.x, low.y, low.z, Math.min(instance.lineWidth(), WIDEST_LINE));
    }

    private static void put(FloatBuffer row, double x, double y, double z, double w) {
        row.put((float) x).put((float) y).put((float) z).put((float) w);
    }
}
