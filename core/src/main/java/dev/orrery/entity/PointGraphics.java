package dev.orrery.entity;

import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.NearFarScalar;
import dev.orrery.property.ValueType;

/** The keys of a dot at the position. Its sizes are pixels. */
public final class PointGraphics {
    static final KeyGroup GROUP = new KeyGroup("point");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<Double> PIXEL_SIZE = GROUP.add("pixelSize", ValueType.NUMBER, 1.0);
    public static final PropertyKey<HeightReference> HEIGHT_REFERENCE =
            GROUP.add("heightReference", HeightReference.NONE);
    public static final PropertyKey<Color> COLOR = GROUP.add("color", ValueType.COLOR, Color.WHITE);
    public static final PropertyKey<Color> OUTLINE_COLOR = GROUP.add("outlineColor", ValueType.COLOR, Color.BLACK);
    public static final PropertyKey<Double> OUTLINE_WIDTH = GROUP.add("outlineWidth", ValueType.NUMBER, 0.0);
    public static final PropertyKey<NearFarScalar> SCALE_BY_DISTANCE =
            GROUP.add("scaleByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<NearFarScalar> TRANSLUCENCY_BY_DISTANCE =
            GROUP.add("translucencyByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);
    public static final PropertyKey<Double> DISABLE_DEPTH_TEST_DISTANCE =
            GROUP.add("disableDepthTestDistance", ValueType.NUMBER, 0.0);

    private PointGraphics() {}
}
