package dev.orrery.entity;

import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.graphics.PathMode;
import dev.orrery.property.ValueType;

/** The keys of the line along which the entity moves. Its times are seconds. */
public final class PathGraphics {
    static final KeyGroup GROUP = new KeyGroup("path");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<Double> LEAD_TIME = GROUP.add("leadTime", ValueType.NUMBER);
    public static final PropertyKey<Double> TRAIL_TIME = GROUP.add("trailTime", ValueType.NUMBER);
    public static final PropertyKey<Double> WIDTH = GROUP.add("width", ValueType.NUMBER, 1.0);
    public static final PropertyKey<Double> RESOLUTION = GROUP.add("resolution", ValueType.NUMBER, 60.0);
    public static final PolylineMaterialKeys MATERIAL =
            new PolylineMaterialKeys(GROUP, "material", MaterialKind.SOLID_COLOR);
    public static final PropertyKey<PathMode> MATERIAL_MODE = GROUP.add("materialMode", PathMode.WHOLE);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);
    public static final PropertyKey<String> RELATIVE_TO = GROUP.add("relativeTo", ValueType.TEXT);

    private PathGraphics() {}
}
