package dev.orrery.server.internal.store;

import dev.orrery.entity.PathGraphics;
import dev.orrery.entity.PointGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.graphics.Color;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.ExtrapolationType;
import dev.orrery.property.InterpolationAlgorithm;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Property;
import dev.orrery.proto.v1.Preset;
import dev.orrery.proto.v1.Shape;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** What makes a track that did not come from CZML look right with no set-up. */
final class TrackDefaults {
    private static final InterpolationOptions LIVE = InterpolationOptions.DEFAULT
            .withMaximumGap(Duration.ofMinutes(10))
            .withForward(ExtrapolationType.EXTRAPOLATE, Duration.ofSeconds(10))
            .withStaleDuration(Duration.ofMinutes(10));

    /** A reading such as fuel is held, and not extrapolated, for as long as a position is shown. */
    static final InterpolationOptions LIVE_VALUE = LIVE.withForward(ExtrapolationType.HOLD, LIVE.forwardDuration());

    /** Every such entity shares these constants. */
    static final List<Map.Entry<PropertyKey<?>, Property<?>>> GRAPHICS = List.of(
            constant(PointGraphics.PIXEL_SIZE, 6.0),
            constant(PointGraphics.COLOR, Color.ofRgb(0xFFB020)),
            constant(PointGraphics.OUTLINE_WIDTH, 1.0),
            constant(PathGraphics.LEAD_TIME, 0.0),
            constant(PathGraphics.TRAIL_TIME, 600.0),
            constant(PathGraphics.WIDTH, 2.0),
            constant(PathGraphics.MATERIAL.solidColor, Color.ofRgb(0xFF8020).withAlpha(0.8)));

    private TrackDefaults() {}

    private static <T> Map.Entry<PropertyKey<?>, Property<?>> constant(PropertyKey<T> key, T value) {
        return Map.entry(key, new ConstantProperty<>(value));
    }

    static InterpolationOptions options(Preset preset, Shape shape, int derivatives) {
        InterpolationOptions options = preset == Preset.PRESET_LIVE ? LIVE : InterpolationOptions.DEFAULT;
        if (shape == Shape.SHAPE_DEGREES) {
            return options.withAlgorithm(InterpolationAlgorithm.GEODESIC);
        }
        return derivatives > 0 ? options.withAlgorithm(InterpolationAlgorithm.HERMITE, 3) : options;
    }
}
