package dev.orrery.entity;

import dev.orrery.graphics.MaterialKind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every property that an entity can have. This one table drives CZML, the wire, the store and the state JSON. */
public final class PropertyTable {
    private static final List<KeyGroup> GROUPS = List.of(
            BillboardGraphics.GROUP,
            BoxGraphics.GROUP,
            CorridorGraphics.GROUP,
            CylinderGraphics.GROUP,
            EllipseGraphics.GROUP,
            EllipsoidGraphics.GROUP,
            LabelGraphics.GROUP,
            ModelGraphics.GROUP,
            PathGraphics.GROUP,
            PointGraphics.GROUP,
            PolygonGraphics.GROUP,
            PolylineGraphics.GROUP,
            PolylineVolumeGraphics.GROUP,
            RectangleGraphics.GROUP,
            WallGraphics.GROUP);
    private static final List<PropertyKey<?>> KEYS = Stream.<PropertyKey<?>>concat(
                    Stream.of(
                            Entity.NAME,
                            Entity.DESCRIPTION,
                            Entity.PARENT,
                            Entity.SHOW,
                            Entity.POSITION,
                            Entity.ORIENTATION,
                            Entity.VIEW_FROM),
                    GROUPS.stream().flatMap(group -> group.keys.stream()))
            .toList();
    private static final Map<String, PropertyKey<?>> BY_PATH =
            KEYS.stream().collect(Collectors.toMap(PropertyKey::path, key -> key));
    private static final Set<PropertyKey<Boolean>> GRAPHICS =
            GROUPS.stream().map(group -> group.key).collect(Collectors.toSet());
    private static final Map<PropertyKey<?>, MaterialKeys> MATERIALS = new HashMap<>();
    private static final Pattern NODE =
            Pattern.compile("model\\.nodeTransformations\\.(.+)\\.(translation|rotation|scale)", Pattern.DOTALL);
    private static final String ARTICULATIONS = "model.articulations.";

    static {
        for (MaterialKeys material :
                GROUPS.stream().flatMap(group -> group.materials.stream()).toList()) {
            MATERIALS.put(material.kind, material);
            Arrays.stream(MaterialKind.values())
                    .flatMap(kind -> material.keysOf(kind).stream())
                    .forEach(key -> MATERIALS.put(key, material));
        }
    }

    private PropertyTable() {}

    /** All keys but those whose paths hold a name of the user's: custom properties, and a model's nodes and stages. */
    public static List<PropertyKey<?>> keys() {
        return KEYS;
    }

    /** The key with a CZML path, or null if there is none. */
    public static @Nullable PropertyKey<?> find(String path) {
        PropertyKey<?> listed = BY_PATH.get(path);
        if (listed != null) {
            return listed;
        }
        if (path.startsWith(PropertyKey.CUSTOM_PREFIX)) {
            return PropertyKey.custom(path.substring(PropertyKey.CUSTOM_PREFIX.length()));
        }
        if (path.startsWith(ARTICULATIONS)) {
            return ModelGraphics.articulation(path.substring(ARTICULATIONS.length()));
        }
        Matcher node = NODE.matcher(path);
        if (!node.matches()) {
            return null;
        }
        return switch (node.group(2)) {
            case "translation" -> ModelGraphics.nodeTranslation(node.group(1));
            case "rotation" -> ModelGraphics.nodeRotation(node.group(1));
            default -> ModelGraphics.nodeScale(node.group(1));
        };
    }

    /** Whether this key stands for a whole kind of graphics, as {@link PointGraphics#KEY} does. */
    public static boolean isGraphics(PropertyKey<?> key) {
        return GRAPHICS.contains(key);
    }

    /** The material that a key belongs to, or gives the kind of. Null for other keys. */
    public static @Nullable MaterialKeys materialOf(PropertyKey<?> key) {
        return MATERIALS.get(key);
    }
}
