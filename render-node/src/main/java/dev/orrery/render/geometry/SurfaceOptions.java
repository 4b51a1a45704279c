package dev.orrery.render.geometry;

import java.util.Objects;
import java.util.OptionalDouble;

/** How a shape that follows the ellipsoid is laid on it. Immutable. */
public final class SurfaceOptions {
    /** Flat on the ellipsoid, with a vertex at least every degree. */
    public static final SurfaceOptions DEFAULT = at(0);

    private final double height;
    private final OptionalDouble extrudedHeight;
    private final double granularity;
    private final double stRotation;

    private SurfaceOptions(double height, OptionalDouble extrudedHeight, double granularity, double stRotation) {
        Require.finite("height", height);
        Require.finite("extrudedHeight", extrudedHeight.orElse(0));
        Require.positive("granularity", granularity);
        Require.finite("stRotation", stRotation);
        this.height = height;
        this.extrudedHeight = extrudedHeight;
        this.granularity = granularity;
        this.stRotation = stRotation;
    }

    /** Flat, at a height. */
    public static SurfaceOptions at(double height) {
        return new SurfaceOptions(height, OptionalDouble.empty(), Tessellation.DEFAULT_GRANULARITY, 0);
    }

    /** Solid, between two heights. */
    public static SurfaceOptions between(double height, double extrudedHeight) {
        return new SurfaceOptions(height, OptionalDouble.of(extrudedHeight), Tessellation.DEFAULT_GRANULARITY, 0);
    }

    /** The greatest angle between neighbouring vertices, in radians. It is coarsened where it would need too many. */
    public SurfaceOptions withGranularity(double angle) {
        return new SurfaceOptions(height, extrudedHeight, angle, stRotation);
    }

    /**
     * The turn of the texture, in radians and in the sense that CesiumJS uses: anticlockwise on a rectangle, and
     * clockwise on an ellipse or a polygon. A corridor's texture always runs along it.
     */
    public SurfaceOptions withStRotation(double angle) {
        return new SurfaceOptions(height, extrudedHeight, granularity, angle);
    }

    boolean isExtruded() {
        return height != otherHeight();
    }

    double otherHeight() {
        return extrudedHeight.orElse(height);
    }

    /** Metres above the ellipsoid. */
    public double height() {
        return height;
    }

    /** The height of the opposite face, above or below; empty for a flat shape. */
    public OptionalDouble extrudedHeight() {
        return extrudedHeight;
    }

    public double granularity() {
        return granularity;
    }

    public double stRotation() {
        return stRotation;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SurfaceOptions that
                && Double.compare(height, that.height) == 0
                && extrudedHeight.equals(that.extrudedHeight)
                && Double.compare(granularity, that.granularity) == 0
                && Double.compare(stRotation, that.stRotation) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(height, extrudedHeight, granularity, stRotation);
    }

    @Override
    public String toString() {
        return "SurfaceOptions[height=" + height + ", extrudedHeight=" + extrudedHeight + ", granularity=" + granularity
                + ", stRotation=" + stRotation + "]";
    }
}
