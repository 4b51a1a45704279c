package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PolylineGraphics;
import dev.orrery.entity.PolylineMaterialKeys;
import dev.orrery.entity.PolylineVolumeGraphics;
import dev.orrery.entity.WallGraphics;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.render.geometry.PolylineGeometry;
import dev.orrery.render.geometry.PolylineVolumeGeometry;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.geometry.WallGeometry;
import dev.orrery.render.internal.visualizer.Figure.Form;
import dev.orrery.render.internal.visualizer.Figure.Look;
import dev.orrery.render.internal.visualizer.ShapeKeys.Lie;
import dev.orrery.render.internal.visualizer.ShapeKind.Drawing;
import java.util.List;
import java.util.Objects;

/** Polylines, polyline volumes and walls: the shapes that run through positions at those positions' heights. */
final class LineShapes {
    static final ShapeKind POLYLINE =
            new ShapeKind(PolylineGraphics.SHOW, List.of(PolylineGraphics.POSITIONS), false, LineShapes::polyline);
    static final ShapeKind POLYLINE_VOLUME = new ShapeKind(
            PolylineVolumeGraphics.SHOW,
            List.of(PolylineVolumeGraphics.POSITIONS, PolylineVolumeGraphics.SHAPE),
            false,
            LineShapes::volume);
    static final ShapeKind WALL =
            new ShapeKind(WallGraphics.SHOW, List.of(WallGraphics.POSITIONS), false, LineShapes::wall);

    private static final ShapeKeys VOLUME_KEYS = new ShapeKeys(
            PolylineVolumeGraphics.FILL,
            PolylineVolumeGraphics.MATERIAL,
            PolylineVolumeGraphics.OUTLINE,
            PolylineVolumeGraphics.OUTLINE_COLOR,
            PolylineVolumeGraphics.OUTLINE_WIDTH,
            PolylineVolumeGraphics.SHADOWS,
            PolylineVolumeGraphics.DISTANCE_DISPLAY_CONDITION);
    private static final ShapeKeys WALL_KEYS = new ShapeKeys(
            WallGraphics.FILL,
            WallGraphics.MATERIAL,
            WallGraphics.OUTLINE,
            WallGraphics.OUTLINE_COLOR,
            WallGraphics.OUTLINE_WIDTH,
            WallGraphics.SHADOWS,
            WallGraphics.DISTANCE_DISPLAY_CONDITION);

    private LineShapes() {}

    private static Drawing polyline(EntityState entity, Cartesian3 position, Paints paints) {
        List<Cartesian3> positions = entity.require(PolylineGraphics.POSITIONS);
        ArcType arcType = entity.require(PolylineGraphics.ARC_TYPE);
        boolean clamped = entity.require(PolylineGraphics.CLAMP_TO_GROUND);
        if (clamped) {
            positions = positions.stream().map(each -> Pose.onGround(each)).toList();
            arcType = arcType == ArcType.NONE ? ArcType.GEODESIC : arcType;
        }
        PolylineMaterialKeys hidden = PolylineGraphics.DEPTH_FAIL_MATERIAL;
        Look look = new Look(
                paints.line(entity, PolylineGraphics.MATERIAL),
                clamped || hidden.kindIn(entity) == null ? null : paints.line(entity, hidden),
                clamped ? entity.require(PolylineGraphics.Z_INDEX) : null,
                Form.LINES,
                ShadowMode.DISABLED);
        Figure line = new Figure(
                new PolylineGeometry(positions, arcType, entity.require(PolylineGraphics.GRANULARITY), List.of()),
                look,
                Paints.firstColor(entity, PolylineGraphics.MATERIAL),
                Paints.firstColor(entity, hidden),
                entity.require(PolylineGraphics.WIDTH));
        return new Drawing(null, line, entity.get(PolylineGraphics.DISTANCE_DISPLAY_CONDITION), null);
    }

    private static Drawing volume(EntityState entity, Cartesian3 position, Paints paints) {
        Shape volume = new PolylineVolumeGeometry(
                entity.require(PolylineVolumeGraphics.POSITIONS),
                entity.require(PolylineVolumeGraphics.SHAPE),
                entity.require(PolylineVolumeGraphics.CORNER_TYPE),
                entity.require(PolylineVolumeGraphics.GRANULARITY));
        return VOLUME_KEYS.draw(entity, paints, volume, Lie.FIXED);
    }

    private static Drawing wall(EntityState entity, Cartesian3 position, Paints paints) {
        Shape wall = new WallGeometry(
                entity.require(WallGraphics.POSITIONS),
                Objects.requireNonNullElse(entity.get(WallGraphics.MINIMUM_HEIGHTS), List.of()),
                Objects.requireNonNullElse(entity.get(WallGraphics.MAXIMUM_HEIGHTS), List.of()),
                entity.require(WallGraphics.GRANULARITY));
        return WALL_KEYS.draw(entity, paints, wall, Lie.FIXED);
    }
}
