package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Straight segments through Earth-fixed positions, in a {@link PolylineCollection}. At first white and 1 pixel wide. */
public final class Polyline {
    private final Object id;

    /** Packed x, y, z. A point with a NaN stands for a break. */
    double[] coordinates = new double[0];

    int length;
    double width = 1;
    PolylineMaterial material = PolylineMaterial.color(Color.WHITE);
    boolean shown = true;

    @Nullable
    DistanceDisplayCondition distanceDisplayCondition;

    Polyline(Object id) {
        this.id = id;
    }

    /** What a pick returns. */
    public Object id() {
        return id;
    }

    /** A copy of its positions, without the breaks. */
    public List<Cartesian3> positions() {
        return IntStream.range(0, length / 3)
                .mapToObj(i -> new Cartesian3(coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]))
                .filter(position -> Double.isFinite(position.magnitude()))
                .toList();
    }

    /** Replaces its positions and breaks. Segments are straight, so a long one cuts through the Earth. */
    public void setPositions(List<Cartesian3> positions) {
        clearPositions();
        positions.forEach(position -> addPosition(position.x(), position.y(), position.z()));
    }

    /** Empties the line but keeps its memory, so that refilling it every frame allocates nothing. */
    public void clearPositions() {
        length = 0;
    }

    /** Extends the line. A position that is not finite counts as a break. */
    public void addPosition(double x, double y, double z) {
        if (length == coordinates.length) {
            coordinates = Arrays.copyOf(coordinates, 2 * length + 24);
        }
        coordinates[length++] = x;
        coordinates[length++] = y;
        coordinates[length++] = z;
    }

    /** Leaves the positions before and after this unjoined. */
    public void addBreak() {
        addPosition(Double.NaN, Double.NaN, Double.NaN);
    }

    public void setWidth(double pixels) {
        width = pixels;
    }

    public void setMaterial(PolylineMaterial material) {
        this.material = material;
    }

    public void setShown(boolean shown) {
        this.shown = shown;
    }

    /** The distance that counts is that of the line's nearest position. */
    public void setDistanceDisplayCondition(@Nullable DistanceDisplayCondition condition) {
        distanceDisplayCondition = condition;
    }
}
