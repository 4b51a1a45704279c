package dev.orrery.entity;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.ColorBlendMode;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.property.ValueType;

/** The keys of a glTF model at the position. */
public final class ModelGraphics {
    static final KeyGroup GROUP = new KeyGroup("model");

    /** Stands for the whole: true gives an entity these graphics even if it sets none of their properties. */
    public static final PropertyKey<Boolean> KEY = GROUP.key;

    public static final PropertyKey<Boolean> SHOW = GROUP.add("show", ValueType.BOOLEAN, true);
    public static final PropertyKey<String> GLTF = GROUP.add("gltf", ValueType.URI);
    public static final PropertyKey<Double> SCALE = GROUP.add("scale", ValueType.NUMBER, 1.0);
    public static final PropertyKey<Double> MINIMUM_PIXEL_SIZE = GROUP.add("minimumPixelSize", ValueType.NUMBER, 0.0);
    public static final PropertyKey<Double> MAXIMUM_SCALE = GROUP.add("maximumScale", ValueType.NUMBER);
    public static final PropertyKey<Boolean> INCREMENTALLY_LOAD_TEXTURES =
            GROUP.add("incrementallyLoadTextures", ValueType.BOOLEAN, true);
    public static final PropertyKey<Boolean> RUN_ANIMATIONS = GROUP.add("runAnimations", ValueType.BOOLEAN, true);
    public static final PropertyKey<ShadowMode> SHADOWS = GROUP.add("shadows", ShadowMode.ENABLED);
    public static final PropertyKey<HeightReference> HEIGHT_REFERENCE =
            GROUP.add("heightReference", HeightReference.NONE);
    public static final PropertyKey<Color> SILHOUETTE_COLOR = GROUP.add("silhouetteColor", ValueType.COLOR, Color.RED);
    public static final PropertyKey<Double> SILHOUETTE_SIZE = GROUP.add("silhouetteSize", ValueType.NUMBER, 0.0);
    public static final PropertyKey<Color> COLOR = GROUP.add("color", ValueType.COLOR, Color.WHITE);
    public static final PropertyKey<ColorBlendMode> COLOR_BLEND_MODE =
            GROUP.add("colorBlendMode", ColorBlendMode.HIGHLIGHT);
    public static final PropertyKey<Double> COLOR_BLEND_AMOUNT = GROUP.add("colorBlendAmount", ValueType.NUMBER, 0.5);
    public static final PropertyKey<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            GROUP.add("distanceDisplayCondition", ValueType.DISTANCE_DISPLAY_CONDITION);

    private ModelGraphics() {}

    /** Moves the glTF node of this name, in the model's own axes and units. */
    public static PropertyKey<Cartesian3> nodeTranslation(String node) {
        return GROUP.unlisted("nodeTransformations." + node + ".translation", ValueType.CARTESIAN3, Cartesian3.ZERO);
    }

    /** Turns the glTF node of this name. */
    public static PropertyKey<Quaternion> nodeRotation(String node) {
        return GROUP.unlisted("nodeTransformations." + node + ".rotation", ValueType.QUATERNION, Quaternion.IDENTITY);
    }

    /** Scales the glTF node of this name along each of its axes. */
    public static PropertyKey<Cartesian3> nodeScale(String node) {
        return GROUP.unlisted("nodeTransformations." + node + ".scale", ValueType.CARTESIAN3, new Cartesian3(1, 1, 1));
    }

    /** The name is that of an articulation, a space, and that of its stage. */
    public static PropertyKey<Double> articulation(String name) {
        return GROUP.unlisted("articulations." + name, ValueType.NUMBER, null);
    }
}
