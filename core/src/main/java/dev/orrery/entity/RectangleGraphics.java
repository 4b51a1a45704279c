package dev.orrery.entity;

import dev.orrery.geo.Rectangle;
import dev.orrery.graphics.ClassificationType;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.property.ValueType;

/** The keys of a range of longitudes and latitudes. */
public final class RectangleGraphics {
    static final KeyGroup GROUP = new KeyGroup("rectangle");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<Rectangle> COORDINATES = GROUP.add("coordinates", ValueType.RECTANGLE);
    public static final PropertyKey<Double> HEIGHT = GROUP.add("height", ValueType.NUMBER, 0.0);
    public static final PropertyKey<HeightReference> HEIGHT_REFERENCE =
            GROUP.add("heightReference", HeightReference.NONE);
    public static final PropertyKey<Double> EXTRUDED_HEIGHT = GROUP.add("extrudedHeight", ValueType.NUMBER);
    public static final PropertyKey<HeightReference> EXTRUDED_HEIGHT_REFERENCE =
            GROUP.add("extrudedHeightReference", HeightReference.NONE);
    public static final PropertyKey<Double> ROTATION = GROUP.add("rotation", ValueType.ANGLE, 0.0);
    public static final PropertyKey<Double> ST_ROTATION = GROUP.add("stRotation", ValueType.ANGLE, 0.0);
    public static final PropertyKey<Double> GRANULARITY = GROUP.add("granularity", ValueType.NUMBER, Math.PI / 180);
    public static final PropertyKey<Boolean> FILL = GROUP.add("fill", ValueType.BOOLEAN, true);
    public static final MaterialKeys MATERIAL = new MaterialKeys(GROUP, "material", MaterialKind.SOLID_COLOR);
    public static final PropertyKey<Boolean> OUTLINE = GROUP.add("outline", ValueType.BOOLEAN, false);
    public static final PropertyKey<Color> OUTLINE_COLOR = GROUP.add("outlineColor", ValueType.COLOR, Color.BLACK);
    public static final PropertyKey<Double> OUTLINE_WIDTH = GROUP.add("outlineWidth", ValueType.NUMBER, 1.0);
    public static final PropertyKey<ShadowMode> SHADOWS = GROUP.add("shadows", ShadowMode.DISABLED);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);
    public static final PropertyKey<ClassificationType> CLASSIFICATION_TYPE =
            GROUP.add("classificationType", ClassificationType.BOTH);
    public static final PropertyKey<Double> Z_INDEX = GROUP.add("zIndex", ValueType.NUMBER, 0.0);

    private RectangleGraphics() {}
}
