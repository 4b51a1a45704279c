package dev.orrery.entity;

import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.property.ValueType;

/** The keys of a cylinder or cone centred on the position. */
public final class CylinderGraphics {
    static final KeyGroup GROUP = new KeyGroup("cylinder");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<Double> LENGTH = GROUP.add("length", ValueType.NUMBER);
    public static final PropertyKey<Double> TOP_RADIUS = GROUP.add("topRadius", ValueType.NUMBER);
    public static final PropertyKey<Double> BOTTOM_RADIUS = GROUP.add("bottomRadius", ValueType.NUMBER);
    public static final PropertyKey<HeightReference> HEIGHT_REFERENCE =
            GROUP.add("heightReference", HeightReference.NONE);
    public static final PropertyKey<Boolean> FILL = GROUP.add("fill", ValueType.BOOLEAN, true);
    public static final MaterialKeys MATERIAL = new MaterialKeys(GROUP, "material", MaterialKind.SOLID_COLOR);
    public static final PropertyKey<Boolean> OUTLINE = GROUP.add("outline", ValueType.BOOLEAN, false);
    public static final PropertyKey<Color> OUTLINE_COLOR = GROUP.add("outlineColor", ValueType.COLOR, Color.BLACK);
    public static final PropertyKey<Double> OUTLINE_WIDTH = GROUP.add("outlineWidth", ValueType.NUMBER, 1.0);
    public static final PropertyKey<Double> NUMBER_OF_VERTICAL_LINES =
            GROUP.add("numberOfVerticalLines", ValueType.NUMBER, 16.0);
    public static final PropertyKey<Double> SLICES = GROUP.add("slices", ValueType.NUMBER, 128.0);
    public static final PropertyKey<ShadowMode> SHADOWS = GROUP.add("shadows", ShadowMode.DISABLED);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);

    private CylinderGraphics() {}
}
