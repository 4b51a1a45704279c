package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.render.internal.visualizer.ShapeKind.Drawing;
import dev.orrery.render.scene.DrawableGroup;
import dev.orrery.render.scene.Prominence;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** Draws CZML's ten kinds of shape. They share one set of batches, so that shapes of different kinds draw together. */
final class ShapeVisualizer implements Visualizer {
    private static final List<ShapeKind> KINDS = List.of(
            SolidShapes.BOX,
            SolidShapes.CYLINDER,
            SolidShapes.ELLIPSOID,
            SurfaceShapes.CORRIDOR,
            SurfaceShapes.ELLIPSE,
            SurfaceShapes.POLYGON,
            SurfaceShapes.RECTANGLE,
            LineShapes.POLYLINE,
            LineShapes.POLYLINE_VOLUME,
            LineShapes.WALL);

    private final ShapeBatches batches;
    private final Paints paints;
    private final Warnings warnings;

    ShapeVisualizer(DrawableGroup drawables, Assets assets, Warnings warnings) {
        this(drawables, assets, warnings, new Meshes(Meshes.DEFAULT_CAPACITY));
    }

    ShapeVisualizer(DrawableGroup drawables, Assets assets, Warnings warnings, Meshes meshes) {
        this.warnings = warnings;
        batches = new ShapeBatches(drawables.add(new DrawableGroup()), meshes, warnings);
        paints = new Paints(assets, warnings);
    }

    @Override
    public boolean draws(EntityState entity) {
        return KINDS.stream().anyMatch(kind -> has(entity, kind));
    }

    @Override
    public Visual enter(String id) {
        return new Shapes(id);
    }

    @Override
    public void update(Moment moment) {
        batches.update(moment.still());
    }

    @Override
    public boolean isBusy() {
        return batches.isBusy();
    }

    private static boolean has(EntityState entity, ShapeKind kind) {
        return entity.values().keySet().containsAll(kind.required()) && entity.require(kind.show());
    }

    /** All the shapes of one entity. */
    private final class Shapes implements Visual {
        private final String id;
        private final List<OneShape> shapes = new ArrayList<>(1);

        Shapes(String id) {
            this.id = id;
        }

        @Override
        public void change(EntityState entity) {
            for (ShapeKind kind : KINDS) {
                OneShape shape = shapes.stream()
                        .filter(each -> each.kind.equals(kind))
                        .findAny()
                        .orElse(null);
                if (!has(entity, kind)) {
                    if (shape != null) {
                        shape.leave();
                        shapes.remove(shape);
                    }
                } else if (shape == null) {
                    shapes.add(new OneShape(id, kind, entity));
                } else {
                    shape.change(entity);
                }
            }
        }

        @Override
        public void move(Pose pose) {
            shapes.forEach(shape -> shape.move(pose));
        }

        @Override
        public void leave() {
            shapes.forEach(OneShape::leave);
        }

        @Override
        public void bounds(Consumer<BoundingSphere> spheres) {
            for (OneShape shape : shapes) {
                batches.bounds(shape.fill).ifPresent(spheres);
                batches.bounds(shape.lines).ifPresent(spheres);
            }
        }
    }

    /** One shape of an entity. If it cannot be drawn, it is left out until the entity's values change. */
    private final class OneShape {
        private final ShapeKind kind;
        private final ShapePart fill;
        private final ShapePart lines;
        private final Matrix4d matrix = new Matrix4d();
        private EntityState entity;
        private @Nullable Placement placement;
        private boolean stale = true;

        OneShape(String id, ShapeKind kind, EntityState entity) {
            this.kind = kind;
            this.entity = entity;
            String name = Objects.requireNonNull(kind.show().graphics()).path();
            fill = new ShapePart(id, name);
            lines = new ShapePart(id, name);
        }

        void change(EntityState changed) {
            entity = changed;
            stale = true;
        }

        void move(Pose pose) {
            Cartesian3 position = kind.followsEntity() ? pose.position() : Cartesian3.ZERO;
            if (position == null) {
                fill.place(null);
                lines.place(null);
                return;
            }
            try {
                if (stale || (placement != null && !placement.holdsAt(position))) {
                    read(position);
                }
                if (placement != null) {
                    placement.toFixed(position, pose.orientation, matrix);
                }
                fill.prominence = kind.followsEntity() ? pose.prominence : Prominence.FULL;
                lines.prominence = fill.prominence;
                fill.place(matrix);
                lines.place(matrix);
            } catch (IllegalArgumentException e) {
                warnings.warn(entity.id(), fill.describe(e));
                leave();
            }
        }

        void leave() {
            placement = null;
            batches.show(fill, null, null);
            batches.show(lines, null, null);
        }

        private void read(Cartesian3 position) {
            stale = false;
            Drawing drawing = kind.reader().read(entity, position, paints);
            placement = drawing.placement();
            batches.show(fill, drawing.fill(), drawing.condition());
            batches.show(lines, drawing.lines(), drawing.condition());
        }
    }
}
