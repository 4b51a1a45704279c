package dev.orrery.render.internal.visualizer;

import static dev.orrery.entity.BillboardGraphics.*;

import dev.orrery.entity.EntityState;
import dev.orrery.render.Image;
import dev.orrery.render.scene.Billboard;
import dev.orrery.render.scene.BillboardCollection;
import dev.orrery.render.scene.DrawableGroup;

/** Draws CZML's {@code billboard}. */
final class BillboardVisualizer implements Visualizer {
    private final MarkerVisual.Kind<Billboard> kind;

    BillboardVisualizer(DrawableGroup drawables, Assets assets) {
        kind = new MarkerVisual.Kind<>(
                drawables.add(new BillboardCollection()),
                HEIGHT_REFERENCE,
                (billboard, entity) -> style(billboard, entity, assets));
    }

    @Override
    public boolean draws(EntityState entity) {
        return entity.get(IMAGE) != null && entity.require(SHOW);
    }

    @Override
    public Visual enter(String id) {
        return new MarkerVisual<>(kind, id);
    }

    private static void style(Billboard billboard, EntityState entity, Assets assets) {
        Image image = assets.get(Image.class, entity.require(IMAGE), (String) billboard.id());
        if (image != null) {
            billboard.setImage(image); // while one is loading, the last stays
        }
        billboard.setImageSubRegion(entity.get(IMAGE_SUB_REGION));
        billboard.setColor(entity.require(COLOR));
        billboard.setSize(entity.get(WIDTH), entity.get(HEIGHT));
        billboard.setSizeInMeters(entity.require(SIZE_IN_METERS));
        billboard.setScale(entity.require(SCALE));
        billboard.setRotation(entity.require(ROTATION));
        billboard.setAlignedAxis(entity.require(ALIGNED_AXIS));
        billboard.setOrigin(entity.require(HORIZONTAL_ORIGIN), entity.require(VERTICAL_ORIGIN));
        billboard.setPixelOffset(entity.require(PIXEL_OFFSET));
        billboard.setEyeOffset(entity.require(EYE_OFFSET));
        billboard.setScaleByDistance(entity.get(SCALE_BY_DISTANCE));
        billboard.setTranslucencyByDistance(entity.get(TRANSLUCENCY_BY_DISTANCE));
        billboard.setPixelOffsetScaleByDistance(entity.get(PIXEL_OFFSET_SCALE_BY_DISTANCE));
        billboard.setDistanceDisplayCondition(entity.get(DISTANCE_DISPLAY_CONDITION));
        billboard.setDisableDepthTestDistance(entity.require(DISABLE_DEPTH_TEST_DISTANCE));
    }
}
