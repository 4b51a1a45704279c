package dev.orrery.render.internal.visualizer;

import static dev.orrery.entity.PointGraphics.*;

import dev.orrery.entity.EntityState;
import dev.orrery.render.scene.DrawableGroup;
import dev.orrery.render.scene.PointPrimitive;
import dev.orrery.render.scene.PointPrimitiveCollection;

/** Draws CZML's {@code point}. */
final class PointVisualizer implements Visualizer {
    private final MarkerVisual.Kind<PointPrimitive> kind;

    PointVisualizer(DrawableGroup drawables) {
        kind = new MarkerVisual.Kind<>(
                drawables.add(new PointPrimitiveCollection()), HEIGHT_REFERENCE, PointVisualizer::style);
    }

    @Override
    public boolean draws(EntityState entity) {
        return entity.hasGraphics(KEY) && entity.require(SHOW);
    }

    @Override
    public Visual enter(String id) {
        return new MarkerVisual<>(kind, id);
    }

    private static void style(PointPrimitive point, EntityState entity) {
        point.setPixelSize(entity.require(PIXEL_SIZE));
        point.setColor(entity.require(COLOR));
        point.setOutline(entity.require(OUTLINE_COLOR), entity.require(OUTLINE_WIDTH));
        point.setScaleByDistance(entity.get(SCALE_BY_DISTANCE));
        point.setTranslucencyByDistance(entity.get(TRANSLUCENCY_BY_DISTANCE));
        point.setDistanceDisplayCondition(entity.get(DISTANCE_DISPLAY_CONDITION));
        point.setDisableDepthTestDistance(entity.require(DISABLE_DEPTH_TEST_DISTANCE));
    }
}
