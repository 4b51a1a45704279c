package dev.orrery.entity;

import dev.orrery.graphics.Color;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.property.ValueType;
import org.jspecify.annotations.Nullable;

/** The keys of a line's material: those of any material, and those of the kinds that only lines have. */
public final class PolylineMaterialKeys extends MaterialKeys {
    public final PropertyKey<Color> outlineFillColor;
    public final PropertyKey<Color> outlineColor;
    public final PropertyKey<Double> outlineWidth;
    public final PropertyKey<Color> glowColor;
    public final PropertyKey<Double> glowPower;
    public final PropertyKey<Double> glowTaperPower;
    public final PropertyKey<Color> arrowColor;
    public final PropertyKey<Color> dashColor;
    public final PropertyKey<Color> dashGapColor;
    public final PropertyKey<Double> dashLength;
    public final PropertyKey<Double> dashPattern;

    PolylineMaterialKeys(KeyGroup group, String name, @Nullable MaterialKind defaultKind) {
        super(group, name, defaultKind);
        outlineFillColor = add(MaterialKind.POLYLINE_OUTLINE, "color", ValueType.COLOR, Color.WHITE);
        outlineColor = add(MaterialKind.POLYLINE_OUTLINE, "outlineColor", ValueType.COLOR, Color.BLACK);
        outlineWidth = add(MaterialKind.POLYLINE_OUTLINE, "outlineWidth", ValueType.NUMBER, 1.0);
        glowColor = add(MaterialKind.POLYLINE_GLOW, "color", ValueType.COLOR, Color.WHITE);
        glowPower = add(MaterialKind.POLYLINE_GLOW, "glowPower", ValueType.NUMBER, 0.25);
        glowTaperPower = add(MaterialKind.POLYLINE_GLOW, "taperPower", ValueType.NUMBER, 1.0);
        arrowColor = add(MaterialKind.POLYLINE_ARROW, "color", ValueType.COLOR, Color.WHITE);
        dashColor = add(MaterialKind.POLYLINE_DASH, "color", ValueType.COLOR, Color.WHITE);
        dashGapColor = add(MaterialKind.POLYLINE_DASH, "gapColor", ValueType.COLOR, Color.TRANSPARENT);
        dashLength = add(MaterialKind.POLYLINE_DASH, "dashLength", ValueType.NUMBER, 16.0);
        dashPattern = add(MaterialKind.POLYLINE_DASH, "dashPattern", ValueType.NUMBER, 255.0);
    }
}
