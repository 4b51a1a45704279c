package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PolylineMaterialKeys;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.render.scene.PolylineMaterial;
import java.util.Objects;

/** Reads the material of a line from an entity. */
final class LineMaterials {
    private LineMaterials() {}

    /** A material made for surfaces becomes its main colour. */
    static PolylineMaterial of(EntityState entity, PolylineMaterialKeys keys) {
        return switch (Objects.requireNonNullElse(keys.kindIn(entity), MaterialKind.SOLID_COLOR)) {
            case SOLID_COLOR -> PolylineMaterial.color(entity.require(keys.solidColor));
            case IMAGE -> PolylineMaterial.color(entity.require(keys.imageColor));
            case GRID -> PolylineMaterial.color(entity.require(keys.gridColor));
            case STRIPE -> PolylineMaterial.color(entity.require(keys.stripeEvenColor));
            case CHECKERBOARD -> PolylineMaterial.color(entity.require(keys.checkerboardEvenColor));
            case POLYLINE_ARROW -> PolylineMaterial.arrow(entity.require(keys.arrowColor));
            case POLYLINE_OUTLINE ->
                PolylineMaterial.outline(
                        entity.require(keys.outlineFillColor),
                        entity.require(keys.outlineColor),
                        entity.require(keys.outlineWidth));
            case POLYLINE_GLOW ->
                PolylineMaterial.glow(
                        entity.require(keys.glowColor),
                        entity.require(keys.glowPower),
                        entity.require(keys.glowTaperPower));
            case POLYLINE_DASH ->
                PolylineMaterial.dash(
                        entity.require(keys.dashColor),
                        entity.require(keys.dashGapColor),
                        entity.require(keys.dashLength),
                        entity.require(keys.dashPattern).intValue());
        };
    }
}
