package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PolylineMaterialKeys;
import dev.orrery.entity.PropertyKey;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.render.Image;
import dev.orrery.render.scene.Appearance;
import dev.orrery.render.scene.Material;
import dev.orrery.render.scene.MaterialAppearance;
import dev.orrery.render.scene.PolylineMaterialAppearance;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Reads materials from entities. Each is read with white for its first colour, which the figure then carries itself: so
 * materials that differ only in that colour are equal, and a change of it is a change of one attribute.
 */
final class Paints {
    static final Material PLAIN = Material.color(Color.WHITE);

    private final Assets assets;
    private final Warnings warnings;

    Paints(Assets assets, Warnings warnings) {
        this.assets = assets;
        this.warnings = warnings;
    }

    static Color firstColor(EntityState entity, MaterialKeys keys) {
        return entity.require(firstColorKey(entity, keys));
    }

    /** The material of a surface. One that is meant for lines counts as plain. */
    Material pattern(EntityState entity, MaterialKeys keys) {
        return switch (kind(entity, keys)) {
            case IMAGE -> image(entity, keys);
            case CHECKERBOARD ->
                Material.checkerboard(
                        Color.WHITE,
                        entity.require(keys.checkerboardOddColor),
                        entity.require(keys.checkerboardRepeat));
            case STRIPE ->
                Material.stripe(
                        Color.WHITE,
                        entity.require(keys.stripeOddColor),
                        entity.require(keys.stripeOrientation),
                        entity.require(keys.stripeRepeat),
                        entity.require(keys.stripeOffset));
            case GRID ->
                Material.grid(
                        Color.WHITE,
                        entity.require(keys.gridCellAlpha),
                        entity.require(keys.gridLineCount),
                        entity.require(keys.gridLineThickness),
                        entity.require(keys.gridLineOffset));
            default -> PLAIN;
        };
    }

    Appearance line(EntityState entity, PolylineMaterialKeys keys) {
        Material pattern = pattern(entity, keys);
        if (!pattern.equals(PLAIN)) {
            return MaterialAppearance.of(pattern).withFlat(true);
        }
        Map<PropertyKey<?>, Object> whitened = new HashMap<>(entity.values());
        whitened.put(firstColorKey(entity, keys), Color.WHITE);
        return PolylineMaterialAppearance.of(
                LineMaterials.of(EntityState.of(entity.id(), null, null, null, whitened), keys));
    }

    /** A shape whose image is loading or cannot be read is still drawn, in the image's tint. */
    private Material image(EntityState entity, MaterialKeys keys) {
        String uri = entity.get(keys.image);
        if (uri == null) {
            return PLAIN;
        }
        try {
            Image image = assets.get(Image.class, uri, entity.id());
            return image == null
                    ? PLAIN
                    : Material.image(
                            image,
                            entity.require(keys.imageRepeat),
                            Color.WHITE,
                            entity.require(keys.imageTransparent));
        } catch (IllegalArgumentException e) {
            warnings.warn(entity.id(), keys.image + ": " + e.getMessage());
            return PLAIN;
        }
    }

    private static PropertyKey<Color> firstColorKey(EntityState entity, MaterialKeys keys) {
        PolylineMaterialKeys line = keys instanceof PolylineMaterialKeys lineKeys ? lineKeys : null;
        return switch (kind(entity, keys)) {
            case SOLID_COLOR -> keys.solidColor;
            case IMAGE -> keys.imageColor;
            case GRID -> keys.gridColor;
            case STRIPE -> keys.stripeEvenColor;
            case CHECKERBOARD -> keys.checkerboardEvenColor;
            case POLYLINE_OUTLINE -> line == null ? keys.solidColor : line.outlineFillColor;
            case POLYLINE_GLOW -> line == null ? keys.solidColor : line.glowColor;
            case POLYLINE_ARROW -> line == null ? keys.solidColor : line.arrowColor;
            case POLYLINE_DASH -> line == null ? keys.solidColor : line.dashColor;
        };
    }

    private static MaterialKind kind(EntityState entity, MaterialKeys keys) {
        return Objects.requireNonNullElse(keys.kindIn(entity), MaterialKind.SOLID_COLOR);
    }
}
