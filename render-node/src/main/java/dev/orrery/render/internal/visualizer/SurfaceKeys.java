package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.graphics.HeightReference;
import dev.orrery.render.geometry.SurfaceOptions;
import dev.orrery.render.internal.visualizer.ShapeKeys.Lie;

/** The properties that lay a shape on the ellipsoid. */
record SurfaceKeys(
        PropertyKey<Double> height,
        PropertyKey<HeightReference> heightReference,
        PropertyKey<Double> extrudedHeight,
        PropertyKey<HeightReference> extrudedHeightReference,
        PropertyKey<Double> granularity,
        PropertyKey<Double> zIndex) {
    SurfaceOptions options(EntityState entity) {
        double base = isClamped(entity.require(heightReference)) ? 0 : entity.require(height);
        Double other = entity.get(extrudedHeight);
        SurfaceOptions options = other == null
                ? SurfaceOptions.at(base)
                : SurfaceOptions.between(base, isClamped(entity.require(extrudedHeightReference)) ? 0 : other);
        return options.withGranularity(entity.require(granularity));
    }

    /** A flat shape with no height of its own is painted onto the globe, in the layer of its z-index. */
    Lie lie(EntityState entity) {
        if (entity.get(extrudedHeight) != null) {
            return Lie.FIXED;
        }
        boolean draped = !entity.values().containsKey(height) || isClamped(entity.require(heightReference));
        return new Lie(true, draped ? entity.require(zIndex) : null, false, null);
    }

    static boolean isClamped(HeightReference reference) {
        return reference == HeightReference.CLAMP_TO_GROUND
                || reference == HeightReference.CLAMP_TO_TERRAIN
                || reference == HeightReference.CLAMP_TO_3D_TILE;
    }
}
