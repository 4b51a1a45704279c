package dev.orrery.entity;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The immutable form of {@link EntityState}. */
record EntitySnapshot(
        String id,
        @Nullable Cartesian3 position,
        @Nullable Quality quality,
        @Nullable Quaternion orientation,
        Map<PropertyKey<?>, Object> values)
        implements EntityState {}
