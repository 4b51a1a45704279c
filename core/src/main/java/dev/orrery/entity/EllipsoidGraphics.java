package dev.orrery.entity;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.property.ValueType;

/** The keys of a sphere or ellipsoid centred on the position. */
public final class EllipsoidGraphics {
    static final KeyGroup GROUP = new KeyGroup("ellipsoid");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<Cartesian3> RADII = GROUP.add("radii", ValueType.CARTESIAN3);
    public static final PropertyKey<Cartesian3> INNER_RADII = GROUP.add("innerRadii", ValueType.CARTESIAN3);
    public static final PropertyKey<Double> MINIMUM_CLOCK = GROUP.add("minimumClock", ValueType.NUMBER, 0.0);
    public static final PropertyKey<Double> MAXIMUM_CLOCK = GROUP.add("maximumClock", ValueType.NUMBER, 2 * Math.PI);
    public static final PropertyKey<Double> MINIMUM_CONE = GROUP.add("minimumCone", ValueType.NUMBER, 0.0);
    public static final PropertyKey<Double> MAXIMUM_CONE = GROUP.add("maximumCone", ValueType.NUMBER, Math.PI);
    public static final PropertyKey<HeightReference> HEIGHT_REFERENCE =
            GROUP.add("heightReference", HeightReference.NONE);
    public static final PropertyKey<Boolean> FILL = GROUP.add("fill", ValueType.BOOLEAN, true);
    public static final MaterialKeys MATERIAL = new MaterialKeys(GROUP, "material", MaterialKind.SOLID_COLOR);
    public static final PropertyKey<Boolean> OUTLINE = GROUP.add("outline", ValueType.BOOLEAN, false);
    public static final PropertyKey<Color> OUTLINE_COLOR = GROUP.add("outlineColor", ValueType.COLOR, Color.BLACK);
    public static final PropertyKey<Double> OUTLINE_WIDTH = GROUP.add("outlineWidth", ValueType.NUMBER, 1.0);
    public static final PropertyKey<Double> STACK_PARTITIONS = GROUP.add("stackPartitions", ValueType.NUMBER, 64.0);
    public static final PropertyKey<Double> SLICE_PARTITIONS = GROUP.add("slicePartitions", ValueType.NUMBER, 64.0);
    public static final PropertyKey<Double> SUBDIVISIONS = GROUP.add("subdivisions", ValueType.NUMBER, 128.0);
    public static final PropertyKey<ShadowMode> SHADOWS = GROUP.add("shadows", ShadowMode.DISABLED);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);

    private EllipsoidGraphics() {}
}
