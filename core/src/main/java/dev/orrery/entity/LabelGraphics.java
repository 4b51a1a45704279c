package dev.orrery.entity;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.HorizontalOrigin;
import dev.orrery.graphics.LabelStyle;
import dev.orrery.graphics.NearFarScalar;
import dev.orrery.graphics.VerticalOrigin;
import dev.orrery.property.ValueType;

/** The keys of text at the position. */
public final class LabelGraphics {
    static final KeyGroup GROUP = new KeyGroup("label");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<String> TEXT = GROUP.add("text", ValueType.TEXT);
    public static final PropertyKey<String> FONT = GROUP.add("font", ValueType.TEXT, "30px sans-serif");
    public static final PropertyKey<LabelStyle> STYLE = GROUP.add("style", LabelStyle.FILL);
    public static final PropertyKey<Double> SCALE = GROUP.add("scale", ValueType.NUMBER, 1.0);
    public static final PropertyKey<Boolean> SHOW_BACKGROUND = GROUP.add("showBackground", ValueType.BOOLEAN, false);
    public static final PropertyKey<Color> BACKGROUND_COLOR =
            GROUP.add("backgroundColor", ValueType.COLOR, new Color(0.165, 0.165, 0.165, 0.8));
    public static final PropertyKey<Cartesian2> BACKGROUND_PADDING =
            GROUP.add("backgroundPadding", ValueType.CARTESIAN2, new Cartesian2(7, 5));
    public static final PropertyKey<Cartesian2> PIXEL_OFFSET =
            GROUP.add("pixelOffset", ValueType.CARTESIAN2, Cartesian2.ZERO);
    public static final PropertyKey<Cartesian3> EYE_OFFSET =
            GROUP.add("eyeOffset", ValueType.CARTESIAN3, Cartesian3.ZERO);
    public static final PropertyKey<HorizontalOrigin> HORIZONTAL_ORIGIN =
            GROUP.add("horizontalOrigin", HorizontalOrigin.CENTER);
    public static final PropertyKey<VerticalOrigin> VERTICAL_ORIGIN =
            GROUP.add("verticalOrigin", VerticalOrigin.CENTER);
    public static final PropertyKey<HeightReference> HEIGHT_REFERENCE =
            GROUP.add("heightReference", HeightReference.NONE);
    public static final PropertyKey<Color> FILL_COLOR = GROUP.add("fillColor", ValueType.COLOR, Color.WHITE);
    public static final PropertyKey<Color> OUTLINE_COLOR = GROUP.add("outlineColor", ValueType.COLOR, Color.BLACK);
    public static final PropertyKey<Double> OUTLINE_WIDTH = GROUP.add("outlineWidth", ValueType.NUMBER, 1.0);
    public static final PropertyKey<NearFarScalar> TRANSLUCENCY_BY_DISTANCE =
            GROUP.add("translucencyByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<NearFarScalar> PIXEL_OFFSET_SCALE_BY_DISTANCE =
            GROUP.add("pixelOffsetScaleByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<NearFarScalar> SCALE_BY_DISTANCE =
            GROUP.add("scaleByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);
    public static final PropertyKey<Double> DISABLE_DEPTH_TEST_DISTANCE =
            GROUP.add("disableDepthTestDistance", ValueType.NUMBER, 0.0);

    private LabelGraphics() {}
}
