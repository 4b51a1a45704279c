package dev.orrery.render.scene;

import dev.orrery.graphics.Color;
import dev.orrery.render.internal.Colors;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;

/**
 * A window onto one polygon of a {@link BufferPolygonCollection}. It holds no data, and can be moved to another polygon,
 * so one of these serves for a whole collection.
 *
 * <p>Positions are Earth-fixed x, y and z: the outer ring, and then each hole. Buffers are read-only views, good until
 * the collection's shapes next change.
 */
public final class BufferPolygon {
    private final PackedPolygons store;
    private int index;

    BufferPolygon(PackedPolygons store, int index) {
        this.store = store;
        this.index = Objects.checkIndex(index, store.size);
    }

    /** Which polygon of the collection it is on. */
    public int index() {
        return index;
    }

    /** Turns to another polygon of the same collection. */
    public BufferPolygon moveTo(int otherIndex) {
        index = Objects.checkIndex(otherIndex, store.size);
        return this;
    }

    public int vertexCount() {
        return store.vertexCount(index);
    }

    public int holeCount() {
        return store.holeRuns.length(index);
    }

    public int triangleCount() {
        return store.triangleRuns.length(index) / 3;
    }

    /** Those of all its rings. */
    public DoubleBuffer positions() {
        return vertices(0, vertexCount());
    }

    public DoubleBuffer outerPositions() {
        return vertices(0, ringStart(0));
    }

    public DoubleBuffer holePositions(int hole) {
        return vertices(ringStart(Objects.checkIndex(hole, holeCount())), ringStart(hole + 1));
    }

    public double[] copyOuterPositions() {
        return copy(outerPositions());
    }

    public double[] copyHolePositions(int hole) {
        return copy(holePositions(hole));
    }

    /** The vertex at which each hole starts. */
    public IntBuffer holes() {
        return view(store.holes, store.holeRuns);
    }

    /** Three vertices for each triangle. */
    public IntBuffer triangles() {
        return view(store.triangles, store.triangleRuns);
    }

    /** Replaces the whole shape. A change of size moves the polygons after this one, and so takes longer. */
    public BufferPolygon setShape(double[] positions, int[] holes, int[] triangles) {
        store.set(index, positions, holes, triangles);
        return this;
    }

    /** Replaces the vertices, which must still include all that the holes and the triangles refer to. */
    public BufferPolygon setPositions(double[] positions) {
        return setShape(positions, copy(holes()), copy(triangles()));
    }

    /** Replaces the vertex at which each hole starts. */
    public BufferPolygon setHoles(int[] holes) {
        return setShape(copy(positions()), holes, copy(triangles()));
    }

    /** Replaces the triangles, each three of its own vertices. */
    public BufferPolygon setTriangles(int[] triangles) {
        return setShape(copy(positions()), copy(holes()), triangles);
    }

    public Color color() {
        int rgba = store.colors[index];
        return Color.ofBytes(rgba >>> 24, (rgba >> 16) & 0xFF, (rgba >> 8) & 0xFF, rgba & 0xFF);
    }

    /** Kept to eight bits a component. */
    public BufferPolygon setColor(Color color) {
        int rgba = Colors.rgba(color, 1);
        store.colorsChanged |= rgba != store.colors[index];
        store.colors[index] = rgba;
        return this;
    }

    public boolean isShown() {
        return !store.hidden.get(index);
    }

    public BufferPolygon setShown(boolean show) {
        store.orderChanged |= show != isShown();
        store.hidden.set(index, !show);
        return this;
    }

    public long featureId() {
        return store.featureIds[index];
    }

    /** A number of your own, which a pick returns. It starts as the index. */
    public BufferPolygon setFeatureId(long featureId) {
        store.featureIds[index] = featureId;
        return this;
    }

    /** Makes this polygon a clone of another, from any collection. */
    public BufferPolygon copyFrom(BufferPolygon source) {
        return setShape(copy(source.positions()), copy(source.holes()), copy(source.triangles()))
                .setColor(source.color())
                .setShown(source.isShown())
                .setFeatureId(source.featureId());
    }

    /** A JSON object of {@code featureId}, {@code show}, {@code color} as {@code #rrggbbaa}, and the three arrays. */
    public String toJson() {
        return String.format(
                Locale.ROOT,
                "{\"featureId\":%d,\"show\":%b,\"color\":\"#%08x\",\"positions\":%s,\"holes\":%s,\"triangles\":%s}",
                featureId(),
                isShown(),
                store.colors[index],
                Arrays.toString(copy(positions())).replace(" ", ""),
                Arrays.toString(copy(holes())).replace(" ", ""),
                Arrays.toString(copy(triangles())).replace(" ", ""));
    }

    /** Where a hole starts; past the last hole, where the vertices end. */
    private int ringStart(int hole) {
        return hole < holeCount() ? store.holes[store.holeRuns.start(index) + hole] : vertexCount();
    }

    private DoubleBuffer vertices(int from, int to) {
        return DoubleBuffer.wrap(store.positions, store.positionRuns.start(index) + 3 * from, 3 * (to - from))
                .slice()
                .asReadOnlyBuffer();
    }

    private IntBuffer view(int[] values, PackedRuns runs) {
        return IntBuffer.wrap(values, runs.start(index), runs.length(index))
                .slice()
                .asReadOnlyBuffer();
    }

    private static double[] copy(DoubleBuffer view) {
        double[] values = new double[view.remaining()];
        view.get(values);
        return values;
    }

    private static int[] copy(IntBuffer view) {
        int[] values = new int[view.remaining()];
        view.get(values);
        return values;
    }
}
