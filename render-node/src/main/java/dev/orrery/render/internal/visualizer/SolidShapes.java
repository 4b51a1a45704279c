package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.BoxGraphics;
import dev.orrery.entity.CylinderGraphics;
import dev.orrery.entity.EllipsoidGraphics;
import dev.orrery.entity.EntityState;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.HeightReference;
import dev.orrery.render.geometry.BoxGeometry;
import dev.orrery.render.geometry.CylinderGeometry;
import dev.orrery.render.geometry.EllipsoidGeometry;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometrySource;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.geometry.VertexFormat;
import dev.orrery.render.internal.visualizer.ShapeKeys.Lie;
import dev.orrery.render.internal.visualizer.ShapeKind.Drawing;
import java.util.List;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** Boxes, cylinders and ellipsoids. Each is a mesh of unit size, so that its size too is a matter for its matrix. */
final class SolidShapes {
    static final ShapeKind BOX =
            new ShapeKind(BoxGraphics.SHOW, List.of(BoxGraphics.DIMENSIONS), true, SolidShapes::box);
    static final ShapeKind CYLINDER = new ShapeKind(
            CylinderGraphics.SHOW,
            List.of(CylinderGraphics.LENGTH, CylinderGraphics.TOP_RADIUS, CylinderGraphics.BOTTOM_RADIUS),
            true,
            SolidShapes::cylinder);
    static final ShapeKind ELLIPSOID =
            new ShapeKind(EllipsoidGraphics.SHOW, List.of(EllipsoidGraphics.RADII), true, SolidShapes::ellipsoid);

    private static final ShapeKeys BOX_KEYS = new ShapeKeys(
            BoxGraphics.FILL,
            BoxGraphics.MATERIAL,
            BoxGraphics.OUTLINE,
            BoxGraphics.OUTLINE_COLOR,
            BoxGraphics.OUTLINE_WIDTH,
            BoxGraphics.SHADOWS,
            BoxGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final ShapeKeys CYLINDER_KEYS = new ShapeKeys(
            CylinderGraphics.FILL,
            CylinderGraphics.MATERIAL,
            CylinderGraphics.OUTLINE,
            CylinderGraphics.OUTLINE_COLOR,
            CylinderGraphics.OUTLINE_WIDTH,
            CylinderGraphics.SHADOWS,
            CylinderGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final ShapeKeys ELLIPSOID_KEYS = new ShapeKeys(
            EllipsoidGraphics.FILL,
            EllipsoidGraphics.MATERIAL,
            EllipsoidGraphics.OUTLINE,
            EllipsoidGraphics.OUTLINE_COLOR,
            EllipsoidGraphics.OUTLINE_WIDTH,
            EllipsoidGraphics.SHADOWS,
            EllipsoidGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final Cartesian3 UNIT = new Cartesian3(1, 1, 1);

    private SolidShapes() {}

    private static Drawing box(EntityState entity, Cartesian3 position, Paints paints) {
        Cartesian3 size = new BoxGeometry(entity.require(BoxGraphics.DIMENSIONS)).dimensions();
        Placement body = new Body(size, entity.require(BoxGraphics.HEIGHT_REFERENCE));
        return BOX_KEYS.draw(entity, paints, new BoxGeometry(UNIT), new Lie(false, null, true, body));
    }

    private static Drawing cylinder(EntityState entity, Cartesian3 position, Paints paints) {
        CylinderGeometry full = new CylinderGeometry(
                entity.require(CylinderGraphics.LENGTH),
                entity.require(CylinderGraphics.TOP_RADIUS),
                entity.require(CylinderGraphics.BOTTOM_RADIUS),
                entity.require(CylinderGraphics.SLICES).intValue(),
                entity.require(CylinderGraphics.NUMBER_OF_VERTICAL_LINES).intValue());
        double radius = Math.max(full.topRadius(), full.bottomRadius());
        double top = share(full.topRadius(), radius);
        double bottom = share(full.bottomRadius(), radius);
        Placement body = new Body(
                new Cartesian3(radius, radius, full.length()), entity.require(CylinderGraphics.HEIGHT_REFERENCE));
        boolean cylinderOrCone = top == bottom || top * bottom == 0;
        return CYLINDER_KEYS.draw(
                entity,
                paints,
                new CylinderGeometry(1, top, bottom, full.slices(), full.verticalLines()),
                new Lie(false, null, cylinderOrCone, body));
    }

    private static Drawing ellipsoid(EntityState entity, Cartesian3 position, Paints paints) {
        EllipsoidGeometry full = new EllipsoidGeometry(
                entity.require(EllipsoidGraphics.RADII),
                entity.get(EllipsoidGraphics.INNER_RADII),
                new EllipsoidGeometry.Sector(
                        entity.require(EllipsoidGraphics.MINIMUM_CLOCK),
                        entity.require(EllipsoidGraphics.MAXIMUM_CLOCK),
                        entity.require(EllipsoidGraphics.MINIMUM_CONE),
                        entity.require(EllipsoidGraphics.MAXIMUM_CONE)),
                entity.require(EllipsoidGraphics.STACK_PARTITIONS).intValue(),
                entity.require(EllipsoidGraphics.SLICE_PARTITIONS).intValue());
        Cartesian3 radii = full.radii();
        Cartesian3 inner = full.innerRadii();
        Cartesian3 hollow = inner == null
                ? null
                : new Cartesian3(share(inner.x(), radii.x()), share(inner.y(), radii.y()), share(inner.z(), radii.z()));
        // As in CesiumJS, the outline has as many partitions as the fill only where the entity names them.
        Shape unit = new Wireframed(
                new EllipsoidGeometry(UNIT, hollow, full.sector(), full.stacks(), full.slices()),
                entity.values().containsKey(EllipsoidGraphics.STACK_PARTITIONS) ? full.stacks() : 10,
                entity.values().containsKey(EllipsoidGraphics.SLICE_PARTITIONS) ? full.slices() : 8,
                entity.require(EllipsoidGraphics.SUBDIVISIONS).intValue());
        Placement body = new Body(radii, entity.require(EllipsoidGraphics.HEIGHT_REFERENCE));
        return ELLIPSOID_KEYS.draw(entity, paints, unit, new Lie(false, null, true, body));
    }

    private static double share(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }

    /**
     * Turned as the entity is, or else upright. With a height reference it is raised by half its scale along z, as in
     * CesiumJS: a box or a cylinder then stands on that height, and an ellipsoid is sunk by a quarter.
     */
    private record Body(Cartesian3 scale, HeightReference reference) implements Placement {
        @Override
        public Matrix4d toFixed(Cartesian3 position, @Nullable Quaternion orientation, Matrix4d destination) {
            Cartesian3 center = position;
            if (reference != HeightReference.NONE) {
                Cartographic place = Cartographic.of(position);
                double base = SurfaceKeys.isClamped(reference) ? 0 : place.height();
                center = new Cartographic(place.longitude(), place.latitude(), base + scale.z() / 2).toCartesian();
            }
            if (orientation == null) {
                Transforms.eastNorthUpToFixed(center, destination);
            } else {
                destination
                        .translation(center.toVector())
                        .rotate(orientation.toQuaterniond().normalize());
            }
            return destination.scale(scale.x(), scale.y(), scale.z());
        }
    }

    private record Wireframed(EllipsoidGeometry ellipsoid, int stacks, int slices, int subdivisions) implements Shape {
        @Override
        public Geometry createGeometry(VertexFormat format) {
            return ellipsoid.createGeometry(format);
        }

        @Override
        public GeometrySource outline() {
            return ellipsoid.outline(stacks, slices, subdivisions);
        }

        @Override
        public boolean isClosed() {
            return ellipsoid.isClosed();
        }
    }
}
