package dev.orrery.render.internal.visualizer;

import static dev.orrery.entity.LabelGraphics.*;

import dev.orrery.entity.EntityState;
import dev.orrery.render.scene.DrawableGroup;
import dev.orrery.render.scene.Font;
import dev.orrery.render.scene.Label;
import dev.orrery.render.scene.LabelCollection;

/** Draws CZML's {@code label}. */
final class LabelVisualizer implements Visualizer {
    private final MarkerVisual.Kind<Label> kind;

    LabelVisualizer(DrawableGroup drawables) {
        LabelCollection labels = drawables.add(new LabelCollection());
        labels.setDecluttered(true);
        kind = new MarkerVisual.Kind<>(labels, HEIGHT_REFERENCE, LabelVisualizer::style);
    }

    @Override
    public boolean draws(EntityState entity) {
        return entity.get(TEXT) != null && entity.require(SHOW);
    }

    @Override
    public Visual enter(String id) {
        return new MarkerVisual<>(kind, id);
    }

    private static void style(Label label, EntityState entity) {
        label.setFont(Font.parse(entity.require(FONT)));
        label.setText(entity.require(TEXT));
        label.setStyle(entity.require(STYLE));
        label.setFillColor(entity.require(FILL_COLOR));
        label.setOutline(entity.require(OUTLINE_COLOR), entity.require(OUTLINE_WIDTH));
        label.setBackground(
                entity.require(SHOW_BACKGROUND) ? entity.require(BACKGROUND_COLOR) : null,
                entity.require(BACKGROUND_PADDING));
        label.setScale(entity.require(SCALE));
        label.setOrigin(entity.require(HORIZONTAL_ORIGIN), entity.require(VERTICAL_ORIGIN));
        label.setPixelOffset(entity.require(PIXEL_OFFSET));
        label.setEyeOffset(entity.require(EYE_OFFSET));
        label.setScaleByDistance(entity.get(SCALE_BY_DISTANCE));
        label.setTranslucencyByDistance(entity.get(TRANSLUCENCY_BY_DISTANCE));
        label.setPixelOffsetScaleByDistance(entity.get(PIXEL_OFFSET_SCALE_BY_DISTANCE));
        label.setDistanceDisplayCondition(entity.get(DISTANCE_DISPLAY_CONDITION));
        label.setDisableDepthTestDistance(entity.require(DISABLE_DEPTH_TEST_DISTANCE));
    }
}
