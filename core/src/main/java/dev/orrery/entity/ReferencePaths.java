package dev.orrery.entity;

import dev.orrery.graphics.MaterialKind;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.Property;
import dev.orrery.time.JulianDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** References in CZML name the fields of CesiumJS's objects, and a few of those differ from the paths in a packet. */
final class ReferencePaths {
    private static final Map<String, String> RENAMED =
            Map.of("model.uri", "model.gltf", "polygon.hierarchy", "polygon.positions");

    private ReferencePaths() {}

    static @Nullable Property<?> resolve(Entity entity, String path, JulianDate time) {
        PropertyKey<?> key = PropertyTable.find(RENAMED.getOrDefault(path, path));
        if (key != null) {
            return entity.get(key);
        }
        // box.material.color means the colour of whichever kind of material the box has.
        int dot = path.lastIndexOf('.');
        PropertyKey<?> owner = dot < 0 ? null : PropertyTable.find(path.substring(0, dot));
        MaterialKeys material = owner == null ? null : PropertyTable.materialOf(owner);
        if (material == null) {
            return null;
        }
        // Only constants and intervals of them are asked for the kind: following a reference here could recurse.
        Property<?> named = entity.get(material.kind);
        if (named instanceof CompositeProperty<?> composite) {
            named = composite.intervals().findData(time);
        }
        for (MaterialKind kind : MaterialKind.values()) {
            if (!(named instanceof ConstantProperty<?> constant) || constant.value() == kind) {
                for (PropertyKey<?> candidate : material.keysOf(kind)) {
                    if (candidate.path().endsWith(path.substring(dot)) && entity.get(candidate) != null) {
                        return entity.get(candidate);
                    }
                }
            }
        }
        return null;
    }
}
