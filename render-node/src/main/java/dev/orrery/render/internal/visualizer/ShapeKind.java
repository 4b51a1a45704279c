package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.DistanceDisplayCondition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One kind of CZML shape.
 *
 * @param required without all of these there is nothing to draw, which is no fault: they may come later
 * @param followsEntity whether it is drawn at the entity's position, and so only while there is one
 */
record ShapeKind(PropertyKey<Boolean> show, List<PropertyKey<?>> required, boolean followsEntity, Reader reader) {
    interface Reader {
        /** The position is the entity's, for a kind that follows it. */
        Drawing read(EntityState entity, Cartesian3 position, Paints paints);
    }

    /** The figures of a shape, either of which may be absent. With no placement, their meshes are Earth-fixed. */
    record Drawing(
            @Nullable Figure fill,
            @Nullable Figure lines,
            @Nullable DistanceDisplayCondition condition,
            @Nullable Placement placement) {}
}
