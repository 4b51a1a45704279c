package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.render.geometry.GeometrySource;
import java.util.Objects;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;

/**
 * A shape with its place, its colour and the id that a pick returns. It belongs to one open {@link Primitive} at a time.
 * Every setter takes effect in the next frame with no mesh rebuilt, and is for the scene's thread once it is drawn.
 */
public final class GeometryInstance {
    private final Object id;
    private @Nullable GeometrySource geometry;

    final Matrix4d modelMatrix = new Matrix4d();
    private Cartesian3 offset = Cartesian3.ZERO;
    private Color color = Color.WHITE;
    private @Nullable Color depthFailColor;
    private double lineWidth = 1;
    private boolean shown = true;
    private @Nullable DistanceDisplayCondition distanceDisplayCondition;

    /** Tells the primitive that has this instance of a change. */
    private @Nullable Runnable onChange;

    /** A white instance. The id is what a pick returns, and need not be unique. */
    public GeometryInstance(Object id, GeometrySource geometry) {
        this.id = id;
        this.geometry = geometry;
    }

    public Object id() {
        return id;
    }

    /** Empty once a primitive has released it. */
    public Optional<GeometrySource> geometry() {
        return Optional.ofNullable(geometry);
    }

    public Matrix4dc modelMatrix() {
        return modelMatrix;
    }

    /**
     * The affine transform from the geometry's coordinates to the primitive's. The GPU turns and scales in floats, so
     * geometry that is given one should lie near its own origin, as a box does.
     */
    public GeometryInstance setModelMatrix(Matrix4dc matrix) {
        if (!matrix.isFinite()) {
            throw new IllegalArgumentException("a model matrix must be finite");
        }
        return matrix.equals(modelMatrix) ? this : changed(() -> modelMatrix.set(matrix));
    }

    public Cartesian3 offset() {
        return offset;
    }

    /** A shift in the primitive's coordinates, made after the model matrix. */
    public GeometryInstance setOffset(Cartesian3 shift) {
        if (!Double.isFinite(shift.magnitude())) {
            throw new IllegalArgumentException("an offset must be finite");
        }
        return shift.equals(offset) ? this : changed(() -> offset = shift);
    }

    public Color color() {
        return color;
    }

    /** Its colour, which multiplies a material's first. Below an alpha of 1 it is drawn as translucent. */
    public GeometryInstance setColor(Color newColor) {
        return newColor.equals(color) ? this : changed(() -> color = newColor);
    }

    public Color depthFailColor() {
        return depthFailColor == null ? color : depthFailColor;
    }

    /** The colour for the primitive's depth-fail appearance. Until it is set, it is the instance's usual colour. */
    public GeometryInstance setDepthFailColor(Color newColor) {
        return newColor.equals(depthFailColor) ? this : changed(() -> depthFailColor = newColor);
    }

    public double lineWidth() {
        return lineWidth;
    }

    /** The width of lines, or of points, in pixels. It starts as 1. */
    public GeometryInstance setLineWidth(double pixels) {
        if (!(pixels >= 0)) {
            throw new IllegalArgumentException("a line's width must be zero or more, but is " + pixels);
        }
        return pixels == lineWidth ? this : changed(() -> lineWidth = pixels);
    }

    public boolean isShown() {
        return shown;
    }

    public GeometryInstance setShown(boolean show) {
        return show == shown ? this : changed(() -> shown = show);
    }

    public @Nullable DistanceDisplayCondition distanceDisplayCondition() {
        return distanceDisplayCondition;
    }

    /** Limits the distances at which it is drawn, measured along a tangent to its bounding sphere; null for any. */
    public GeometryInstance setDistanceDisplayCondition(@Nullable DistanceDisplayCondition condition) {
        return Objects.equals(condition, distanceDisplayCondition)
                ? this
                : changed(() -> distanceDisplayCondition = condition);
    }

    /** The geometry, for a primitive that is about to take this instance. */
    GeometrySource requireFree() {
        if (onChange != null) {
            throw new IllegalArgumentException("instance " + id + " already belongs to a Primitive");
        }
        if (geometry == null) {
            throw new IllegalArgumentException("the geometry of instance " + id + " has been released");
        }
        return geometry;
    }

    void setListener(@Nullable Runnable listener) {
        onChange = listener;
    }

    void releaseGeometry() {
        geometry = null;
    }

    private GeometryInstance changed(Runnable change) {
        change.run();
        if (onChange != null) {
            onChange.run();
        }
        return this;
    }
}
