package dev.orrery.property;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.Rectangle;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.BoundingRectangle;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.NearFarScalar;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A kind of value that an entity's property can have. Compare them by identity. */
public final class ValueType<T> {
    public static final ValueType<Boolean> BOOLEAN = plain("boolean", Boolean.class, null);
    public static final ValueType<Double> NUMBER = number(Packable.NUMBER);
    /** Radians that interpolate the short way round. */
    public static final ValueType<Double> ANGLE = number(Packable.ANGLE);

    /** A number or a boolean converts to it, so that a label can refer to one. */
    public static final ValueType<String> TEXT = new ValueType<>("string", null, null, ValueType::text);

    public static final ValueType<String> URI = plain("uri", String.class, null);
    public static final ValueType<Cartesian2> CARTESIAN2 = plain("cartesian2", Cartesian2.class, Packable.CARTESIAN2);
    public static final ValueType<Cartesian3> CARTESIAN3 = plain("cartesian", Cartesian3.class, Packable.CARTESIAN3);
    /** Earth-fixed metres. Unlike other Cartesians, it may be defined in the inertial frame. */
    public static final ValueType<Cartesian3> POSITION = plain("cartesian", Cartesian3.class, Packable.CARTESIAN3);
    /** A unit vector, or zero for none. */
    public static final ValueType<Cartesian3> DIRECTION = plain("unitCartesian", Cartesian3.class, Packable.CARTESIAN3);

    public static final ValueType<Quaternion> QUATERNION =
            plain("unitQuaternion", Quaternion.class, Packable.QUATERNION);
    public static final ValueType<Color> COLOR = plain("rgbaf", Color.class, Packable.COLOR);
    public static final ValueType<Rectangle> RECTANGLE = plain("wsen", Rectangle.class, Packable.RECTANGLE);
    public static final ValueType<NearFarScalar> NEAR_FAR_SCALAR =
            plain("nearFarScalar", NearFarScalar.class, Packable.NEAR_FAR_SCALAR);
    public static final ValueType<DistanceDisplayCondition> DISTANCE_DISPLAY_CONDITION =
            plain("distanceDisplayCondition", DistanceDisplayCondition.class, Packable.DISTANCE_DISPLAY_CONDITION);
    public static final ValueType<BoundingRectangle> BOUNDING_RECTANGLE =
            plain("boundingRectangle", BoundingRectangle.class, Packable.BOUNDING_RECTANGLE);
    public static final ValueType<List<Double>> NUMBER_LIST = list("array", NUMBER);
    public static final ValueType<List<Cartesian2>> CARTESIAN2_LIST = list("cartesian2", CARTESIAN2);
    public static final ValueType<List<Cartesian3>> POSITION_LIST = list("cartesian", POSITION);
    public static final ValueType<List<List<Cartesian3>>> POSITION_LISTS = list("cartesian", POSITION_LIST);
    /** A boolean converts to it as CZML's older {@code followSurface} does. */
    public static final ValueType<ArcType> ARC_TYPE = new ValueType<>(
            "arcType",
            null,
            null,
            value -> value instanceof Boolean follows
                    ? (follows ? ArcType.GEODESIC : ArcType.NONE)
                    : constant(ArcType.class, value));
    /** For custom properties: any of the other types, or lists and string-keyed maps of them. */
    public static final ValueType<Object> ANY = new ValueType<>("value", null, null, value -> value);

    /** One type for each enum, so that identity can be compared. */
    private static final Map<Class<?>, ValueType<?>> ENUMS = new ConcurrentHashMap<>(Map.of(ArcType.class, ARC_TYPE));

    private final String czmlName;
    private final @Nullable Packable<T> packable;
    private final @Nullable ValueType<?> elementType;
    private final Function<Object, @Nullable T> converter;

    private ValueType(
            String czmlName,
            @Nullable Packable<T> packable,
            @Nullable ValueType<?> elementType,
            Function<Object, @Nullable T> converter) {
        this.czmlName = czmlName;
        this.packable = packable;
        this.elementType = elementType;
        this.converter = converter;
    }

    private static <T> ValueType<T> plain(String czmlName, Class<T> type, @Nullable Packable<T> packable) {
        return new ValueType<>(czmlName, packable, null, value -> type.isInstance(value) ? type.cast(value) : null);
    }

    private static @Nullable String text(Object value) {
        if (value instanceof Double number && Double.isFinite(number)) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        return value instanceof String || value instanceof Boolean ? value.toString() : null;
    }

    private static ValueType<Double> number(Packable<Double> packable) {
        return new ValueType<>(
                "number", packable, null, value -> value instanceof Number number ? number.doubleValue() : null);
    }

    private static <E> ValueType<List<E>> list(String czmlName, ValueType<E> elementType) {
        return new ValueType<>(czmlName, null, elementType, value -> {
            if (!(value instanceof List<?> list)) {
                return null;
            }
            List<E> elements = list.stream()
                    .map(elementType::convert)
                    .filter(Objects::nonNull)
                    .toList();
            return elements.size() == list.size() ? elements : null;
        });
    }

    /** The constants of an enum. The name of a constant converts to it. */
    @SuppressWarnings("unchecked") // each class is mapped to a type of its own constants
    public static <E extends Enum<E>> ValueType<E> ofEnum(Class<E> type) {
        String name = type.getSimpleName();
        String czmlName = Character.toLowerCase(name.charAt(0)) + name.substring(1);
        return (ValueType<E>) ENUMS.computeIfAbsent(
                type, unused -> new ValueType<E>(czmlName, null, null, value -> constant(type, value)));
    }

    private static <E extends Enum<E>> @Nullable E constant(Class<E> type, Object value) {
        if (type.isInstance(value)) {
            return type.cast(value);
        }
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().equals(value))
                .findFirst()
                .orElse(null);
    }

    /** The key under which CZML writes a value of this type, such as {@code rgbaf}. */
    public String czmlName() {
        return czmlName;
    }

    /** Null if values of this type cannot be sampled. */
    public @Nullable Packable<T> packable() {
        return packable;
    }

    /** Null unless this is a type of list. */
    public @Nullable ValueType<?> elementType() {
        return elementType;
    }

    /** The value as this type, or null if it is of another. */
    public @Nullable T convert(Object value) {
        return converter.apply(value);
    }

    boolean canBeList() {
        return elementType != null || this == ANY;
    }

    @Override
    public String toString() {
        return czmlName;
    }
}
