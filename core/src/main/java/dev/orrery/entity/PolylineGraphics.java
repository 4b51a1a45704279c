package dev.orrery.entity;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.ClassificationType;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.property.ValueType;
import java.util.List;

/** The keys of a line through positions. */
public final class PolylineGraphics {
    static final KeyGroup GROUP = new KeyGroup("polyline");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<List<Cartesian3>> POSITIONS = GROUP.add("positions", ValueType.POSITION_LIST);
    public static final PropertyKey<ArcType> ARC_TYPE = GROUP.add("arcType", ValueType.ARC_TYPE, ArcType.GEODESIC);
    public static final PropertyKey<Double> WIDTH = GROUP.add("width", ValueType.NUMBER, 1.0);
    public static final PropertyKey<Double> GRANULARITY = GROUP.add("granularity", ValueType.NUMBER, Math.PI / 180);
    public static final PolylineMaterialKeys MATERIAL =
            new PolylineMaterialKeys(GROUP, "material", MaterialKind.SOLID_COLOR);
    public static final PropertyKey<ShadowMode> SHADOWS = GROUP.add("shadows", ShadowMode.DISABLED);
    public static final PolylineMaterialKeys DEPTH_FAIL_MATERIAL =
            new PolylineMaterialKeys(GROUP, "depthFailMaterial", null);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);
    public static final PropertyKey<Boolean> CLAMP_TO_GROUND = GROUP.add("clampToGround", ValueType.BOOLEAN, false);
    public static final PropertyKey<ClassificationType> CLASSIFICATION_TYPE =
            GROUP.add("classificationType", ClassificationType.BOTH);
    public static final PropertyKey<Double> Z_INDEX = GROUP.add("zIndex", ValueType.NUMBER, 0.0);

    private PolylineGraphics() {}
}
