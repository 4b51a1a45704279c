package dev.orrery.entity;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.CornerType;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.property.ValueType;
import java.util.List;

/** The keys of a cross-section swept along a line. */
public final class PolylineVolumeGraphics {
    static final KeyGroup GROUP = new KeyGroup("polylineVolume");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<List<Cartesian3>> POSITIONS = GROUP.add("positions", ValueType.POSITION_LIST);
    public static final PropertyKey<List<Cartesian2>> SHAPE = GROUP.add("shape", ValueType.CARTESIAN2_LIST);
    public static final PropertyKey<CornerType> CORNER_TYPE = GROUP.add("cornerType", CornerType.ROUNDED);
    public static final PropertyKey<Double> GRANULARITY = GROUP.add("granularity", ValueType.NUMBER, Math.PI / 180);
    public static final PropertyKey<Boolean> FILL = GROUP.add("fill", ValueType.BOOLEAN, true);
    public static final MaterialKeys MATERIAL = new MaterialKeys(GROUP, "material", MaterialKind.SOLID_COLOR);
    public static final PropertyKey<Boolean> OUTLINE = GROUP.add("outline", ValueType.BOOLEAN, false);
    public static final PropertyKey<Color> OUTLINE_COLOR = GROUP.add("outlineColor", ValueType.COLOR, Color.BLACK);
    public static final PropertyKey<Double> OUTLINE_WIDTH = GROUP.add("outlineWidth", ValueType.NUMBER, 1.0);
    public static final PropertyKey<ShadowMode> SHADOWS = GROUP.add("shadows", ShadowMode.DISABLED);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);

    private PolylineVolumeGraphics() {}
}
