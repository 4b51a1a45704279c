package dev.orrery.entity;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.BoundingRectangle;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.HorizontalOrigin;
import dev.orrery.graphics.NearFarScalar;
import dev.orrery.graphics.VerticalOrigin;
import dev.orrery.property.ValueType;

/** The keys of an image that faces the camera. */
public final class BillboardGraphics {
    static final KeyGroup GROUP = new KeyGroup("billboard");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<String> IMAGE = GROUP.add("image", ValueType.URI);
    public static final PropertyKey<Double> SCALE = GROUP.add("scale", ValueType.NUMBER, 1.0);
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
    public static final PropertyKey<Color> COLOR = GROUP.add("color", ValueType.COLOR, Color.WHITE);
    public static final PropertyKey<Double> ROTATION = GROUP.add("rotation", ValueType.ANGLE, 0.0);
    public static final PropertyKey<Cartesian3> ALIGNED_AXIS =
            GROUP.add("alignedAxis", ValueType.DIRECTION, Cartesian3.ZERO);
    public static final PropertyKey<Boolean> SIZE_IN_METERS = GROUP.add("sizeInMeters", ValueType.BOOLEAN, false);
    public static final PropertyKey<Double> WIDTH = GROUP.add("width", ValueType.NUMBER);
    public static final PropertyKey<Double> HEIGHT = GROUP.add("height", ValueType.NUMBER);
    public static final PropertyKey<NearFarScalar> SCALE_BY_DISTANCE =
            GROUP.add("scaleByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<NearFarScalar> TRANSLUCENCY_BY_DISTANCE =
            GROUP.add("translucencyByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<NearFarScalar> PIXEL_OFFSET_SCALE_BY_DISTANCE =
            GROUP.add("pixelOffsetScaleByDistance", ValueType.NEAR_FAR_SCALAR);
    public static final PropertyKey<BoundingRectangle> IMAGE_SUB_REGION =
            GROUP.add("imageSubRegion", ValueType.BOUNDING_RECTANGLE);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);
    public static final PropertyKey<Double> DISABLE_DEPTH_TEST_DISTANCE =
            GROUP.add("disableDepthTestDistance", ValueType.NUMBER, 0.0);

    private BillboardGraphics() {}
}
