package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.CorridorGraphics;
import dev.orrery.entity.EllipseGraphics;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.PolygonGraphics;
import dev.orrery.entity.RectangleGraphics;
import dev.orrery.geo.Cartesian3;
import dev.orrery.render.geometry.CorridorGeometry;
import dev.orrery.render.geometry.EllipseGeometry;
import dev.orrery.render.geometry.PolygonGeometry;
import dev.orrery.render.geometry.PolygonHierarchy;
import dev.orrery.render.geometry.RectangleGeometry;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.internal.visualizer.ShapeKeys.Lie;
import dev.orrery.render.internal.visualizer.ShapeKind.Drawing;
import java.util.List;
import java.util.Objects;

/** Corridors, ellipses, polygons and rectangles: the shapes that lie on the ellipsoid. */
final class SurfaceShapes {
    static final ShapeKind CORRIDOR = new ShapeKind(
            CorridorGraphics.SHOW,
            List.of(CorridorGraphics.POSITIONS, CorridorGraphics.WIDTH),
            false,
            SurfaceShapes::corridor);
    static final ShapeKind ELLIPSE = new ShapeKind(
            EllipseGraphics.SHOW,
            List.of(EllipseGraphics.SEMI_MAJOR_AXIS, EllipseGraphics.SEMI_MINOR_AXIS),
            true,
            SurfaceShapes::ellipse);
    static final ShapeKind POLYGON =
            new ShapeKind(PolygonGraphics.SHOW, List.of(PolygonGraphics.POSITIONS), false, SurfaceShapes::polygon);
    static final ShapeKind RECTANGLE = new ShapeKind(
            RectangleGraphics.SHOW, List.of(RectangleGraphics.COORDINATES), false, SurfaceShapes::rectangle);

    private static final ShapeKeys CORRIDOR_KEYS = new ShapeKeys(
            CorridorGraphics.FILL,
            CorridorGraphics.MATERIAL,
            CorridorGraphics.OUTLINE,
            CorridorGraphics.OUTLINE_COLOR,
            CorridorGraphics.OUTLINE_WIDTH,
            CorridorGraphics.SHADOWS,
            CorridorGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final SurfaceKeys CORRIDOR_SURFACE = new SurfaceKeys(
            CorridorGraphics.HEIGHT,
            CorridorGraphics.HEIGHT_REFERENCE,
            CorridorGraphics.EXTRUDED_HEIGHT,
            CorridorGraphics.EXTRUDED_HEIGHT_REFERENCE,
            CorridorGraphics.GRANULARITY,
            CorridorGraphics.Z_INDEX);
    private static final ShapeKeys ELLIPSE_KEYS = new ShapeKeys(
            EllipseGraphics.FILL,
            EllipseGraphics.MATERIAL,
            EllipseGraphics.OUTLINE,
            EllipseGraphics.OUTLINE_COLOR,
            EllipseGraphics.OUTLINE_WIDTH,
            EllipseGraphics.SHADOWS,
            EllipseGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final SurfaceKeys ELLIPSE_SURFACE = new SurfaceKeys(
            EllipseGraphics.HEIGHT,
            EllipseGraphics.HEIGHT_REFERENCE,
            EllipseGraphics.EXTRUDED_HEIGHT,
            EllipseGraphics.EXTRUDED_HEIGHT_REFERENCE,
            EllipseGraphics.GRANULARITY,
            EllipseGraphics.Z_INDEX);
    private static final ShapeKeys POLYGON_KEYS = new ShapeKeys(
            PolygonGraphics.FILL,
            PolygonGraphics.MATERIAL,
            PolygonGraphics.OUTLINE,
            PolygonGraphics.OUTLINE_COLOR,
            PolygonGraphics.OUTLINE_WIDTH,
            PolygonGraphics.SHADOWS,
            PolygonGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final SurfaceKeys POLYGON_SURFACE = new SurfaceKeys(
            PolygonGraphics.HEIGHT,
            PolygonGraphics.HEIGHT_REFERENCE,
            PolygonGraphics.EXTRUDED_HEIGHT,
            PolygonGraphics.EXTRUDED_HEIGHT_REFERENCE,
            PolygonGraphics.GRANULARITY,
            PolygonGraphics.Z_INDEX);
    private static final ShapeKeys RECTANGLE_KEYS = new ShapeKeys(
            RectangleGraphics.FILL,
            RectangleGraphics.MATERIAL,
            RectangleGraphics.OUTLINE,
            RectangleGraphics.OUTLINE_COLOR,
            RectangleGraphics.OUTLINE_WIDTH,
            RectangleGraphics.SHADOWS,
            RectangleGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final SurfaceKeys RECTANGLE_SURFACE = new SurfaceKeys(
            RectangleGraphics.HEIGHT,
            RectangleGraphics.HEIGHT_REFERENCE,
            RectangleGraphics.EXTRUDED_HEIGHT,
            RectangleGraphics.EXTRUDED_HEIGHT_REFERENCE,
            RectangleGraphics.GRANULARITY,
            RectangleGraphics.Z_INDEX);

    private SurfaceShapes() {}

    private static Drawing corridor(EntityState entity, Cartesian3 position, Paints paints) {
        Shape corridor = new CorridorGeometry(
                entity.require(CorridorGraphics.POSITIONS),
                entity.require(CorridorGraphics.WIDTH),
                entity.require(CorridorGraphics.CORNER_TYPE),
                CORRIDOR_SURFACE.options(entity));
        return CORRIDOR_KEYS.draw(entity, paints, corridor, CORRIDOR_SURFACE.lie(entity));
    }

    private static Drawing ellipse(EntityState entity, Cartesian3 position, Paints paints) {
        double major = entity.require(EllipseGraphics.SEMI_MAJOR_AXIS);
        double minor = entity.require(EllipseGraphics.SEMI_MINOR_AXIS);
        PortableEllipse ellipse = new PortableEllipse(new EllipseGeometry(
                PortableEllipse.standIn(position, Math.max(major, minor)),
                major,
                minor,
                entity.require(EllipseGraphics.ROTATION),
                entity.require(EllipseGraphics.NUMBER_OF_VERTICAL_LINES).intValue(),
                ELLIPSE_SURFACE.options(entity).withStRotation(entity.require(EllipseGraphics.ST_ROTATION))));
        return ELLIPSE_KEYS.draw(
                entity, paints, ellipse, ELLIPSE_SURFACE.lie(entity).placedBy(ellipse));
    }

    private static Drawing polygon(EntityState entity, Cartesian3 position, Paints paints) {
        boolean ownHeights = entity.require(PolygonGraphics.PER_POSITION_HEIGHT);
        Shape polygon = new PolygonGeometry(
                new PolygonHierarchy(
                        entity.require(PolygonGraphics.POSITIONS),
                        Objects.requireNonNullElse(entity.get(PolygonGraphics.HOLES), List.of())),
                entity.require(PolygonGraphics.ARC_TYPE),
                ownHeights,
                entity.require(PolygonGraphics.CLOSE_TOP),
                entity.require(PolygonGraphics.CLOSE_BOTTOM),
                POLYGON_SURFACE.options(entity).withStRotation(entity.require(PolygonGraphics.ST_ROTATION)));
        return POLYGON_KEYS.draw(entity, paints, polygon, ownHeights ? Lie.FIXED : POLYGON_SURFACE.lie(entity));
    }

    private static Drawing rectangle(EntityState entity, Cartesian3 position, Paints paints) {
        Shape rectangle = new RectangleGeometry(
                entity.require(RectangleGraphics.COORDINATES),
                entity.require(RectangleGraphics.ROTATION),
                RECTANGLE_SURFACE.options(entity).withStRotation(entity.require(RectangleGraphics.ST_ROTATION)));
        return RECTANGLE_KEYS.draw(entity, paints, rectangle, RECTANGLE_SURFACE.lie(entity));
    }
}
