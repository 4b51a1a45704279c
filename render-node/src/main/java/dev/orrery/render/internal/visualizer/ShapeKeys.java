package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PropertyKey;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometrySource;
import dev.orrery.render.geometry.PolygonGeometry;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.geometry.VertexFormat;
import dev.orrery.render.internal.visualizer.Figure.Form;
import dev.orrery.render.internal.visualizer.Figure.Look;
import dev.orrery.render.internal.visualizer.ShapeKind.Drawing;
import dev.orrery.render.scene.Appearance;
import dev.orrery.render.scene.EllipsoidSurfaceAppearance;
import dev.orrery.render.scene.Material;
import dev.orrery.render.scene.MaterialAppearance;
import dev.orrery.render.scene.PerInstanceColorAppearance;
import org.jspecify.annotations.Nullable;

/** The properties that every shape with a fill and an outline has. */
record ShapeKeys(
        PropertyKey<Boolean> fill,
        MaterialKeys material,
        PropertyKey<Boolean> outline,
        PropertyKey<Color> outlineColor,
        PropertyKey<Double> outlineWidth,
        PropertyKey<ShadowMode> shadows,
        PropertyKey<DistanceDisplayCondition> condition) {
    /** How a shape lies, which decides how it is lit and batched. */
    record Lie(
            boolean level,
            @Nullable Double zIndex,
            boolean repeated,
            @Nullable Placement placement) {
        static final Lie FIXED = new Lie(false, null, false, null);

        Lie placedBy(Placement newPlacement) {
            return new Lie(level, zIndex, repeated, newPlacement);
        }
    }

    Drawing draw(EntityState entity, Paints paints, Shape shape, Lie lie) {
        return new Drawing(
                entity.require(fill) ? fill(entity, paints, shape, lie) : null,
                entity.require(outline) ? outline(entity, shape, lie) : null,
                entity.get(condition),
                lie.placement);
    }

    private Figure fill(EntityState entity, Paints paints, Shape shape, Lie lie) {
        Material pattern = paints.pattern(entity, material);
        // What is painted onto the globe is no more lit than the globe is.
        boolean flat = lie.zIndex != null;
        Appearance appearance = lie.level && !flat
                ? EllipsoidSurfaceAppearance.of(pattern)
                : MaterialAppearance.of(pattern).withFlat(flat).withClosed(shape.isClosed());
        ShadowMode shadowMode = entity.require(shadows);
        boolean plain = lie.level
                && shadowMode == ShadowMode.DISABLED
                && shape instanceof PolygonGeometry
                && pattern.equals(Paints.PLAIN)
                && entity.get(condition) == null;
        Form form = plain ? Form.PLAIN_POLYGON : lie.repeated ? Form.REPEATED_TRIANGLES : Form.TRIANGLES;
        Color color = Paints.firstColor(entity, material);
        return new Figure(shape, new Look(appearance, null, lie.zIndex, form, shadowMode), color, color, 1);
    }

    private Figure outline(EntityState entity, Shape shape, Lie lie) {
        Form form = lie.repeated ? Form.REPEATED_LINES : Form.LINES;
        Color color = entity.require(outlineColor);
        return new Figure(
                new OutlineOf(shape),
                new Look(PerInstanceColorAppearance.FLAT, null, lie.zIndex, form, ShadowMode.DISABLED),
                color,
                color,
                entity.require(outlineWidth));
    }

    /** Unlike the shape's own outline, it is equal for equal shapes, which is how a mesh is known to be still good. */
    private record OutlineOf(Shape shape) implements GeometrySource {
        @Override
        public Geometry createGeometry(VertexFormat format) {
            return shape.outline().createGeometry(format);
        }
    }
}
