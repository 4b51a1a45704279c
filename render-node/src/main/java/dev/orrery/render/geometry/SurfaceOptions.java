package dev.orrery.render.geometry;

import java.util.OptionalDouble;

/**
 * How a shape that follows the ellipsoid is laid on it.
 *
 * @param extrudedHeight the height of the opposite face, above or below; empty for a flat shape
 * @param granularity the greatest angle between neighbouring vertices; coarsened where it would need too many
 * @param stRotation the turn of the texture, in the sense that CesiumJS uses: anticlockwise on a rectangle, and clockwise
 *     on an ellipse or a polygon. A corridor's texture always runs along it
 */
public record SurfaceOptions(double height, OptionalDouble extrudedHeight, double granularity, double stRotation) {
    /** Flat on the ellipsoid, with a vertex at least every degree. */
    public static final SurfaceOptions DEFAULT = at(0);

    public SurfaceOptions {
        Require.finite("height", height);
        Require.finite("extrudedHeight", extrudedHeight.orElse(0));
        Require.positive("granularity", granularity);
        Require.finite("stRotation", stRotation);
    }

    /** Flat, at a height. */
    public static SurfaceOptions at(double height) {
        return new SurfaceOptions(height, OptionalDouble.empty(), Tessellation.DEFAULT_GRANULARITY, 0);
    }

    /** Solid, between two heights. */
    public static SurfaceOptions between(double height, double extrudedHeight) {
        return new SurfaceOptions(height, OptionalDouble.of(extrudedHeight), Tessellation.DEFAULT_GRANULARITY, 0);
    }

    public SurfaceOptions withGranularity(double angle) {
        return new SurfaceOptions(height, extrudedHeight, angle, stRotation);
    }

    public SurfaceOptions withStRotation(double angle) {
        return new SurfaceOptions(height, extrudedHeight, granularity, angle);
    }

    boolean isExtruded() {
        return height != otherHeight();
    }

    double otherHeight() {
        return extrudedHeight.orElse(height);
    }
}
