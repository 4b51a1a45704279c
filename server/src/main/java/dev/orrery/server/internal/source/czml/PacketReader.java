package dev.orrery.server.internal.source.czml;

import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PolylineGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.PropertyTable;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.internal.States;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.Preset;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.time.TimeInterval;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Walks a packet's objects down to its properties, by the property table. */
final class PacketReader {
    private final Reading reading;
    private boolean foundKnown;
    private boolean foundUnknown;

    PacketReader(Reading reading) {
        this.reading = reading;
    }

    boolean foundNothingKnown() {
        return foundUnknown && !foundKnown;
    }

    Batch read(JsonObject json) {
        Object given = json.get("id");
        String id = given == null
                ? UUID.randomUUID().toString()
                : given instanceof Double ? JsonTree.asText(given) : JsonTree.as(String.class, given, "the id");
        Packet packet = new Packet(id, new BatchBuilder(Preset.PRESET_CZML), reading);
        if (id.equals("document")) {
            foundKnown = true;
            packet.at("", () -> DocumentReader.read(json, packet));
        } else if (Boolean.TRUE.equals(json.get("delete"))) {
            foundKnown = true;
            packet.batch().remove(id, null, null);
        } else {
            reading.mention(id);
            json.forEach((name, value) -> readMember(packet, name, value));
        }
        return packet.batch().build();
    }

    private void readMember(Packet packet, String name, Object value) {
        PropertyKey<?> key = name.contains(".") ? null : PropertyTable.find(name);
        if (name.equals("id") || name.equals("delete")) {
            return;
        }
        if (name.equals("availability")) {
            packet.at(name, () -> readAvailability(packet, value));
        } else if (name.equals("properties")) {
            packet.at(
                    name,
                    () -> JsonTree.as(JsonObject.class, value, "it")
                            .forEach((custom, data) ->
                                    PropertyReader.read(packet, PropertyKey.custom(custom), data, null)));
        } else if (key == null) {
            foundUnknown = true;
            packet.unsupported(name);
            return;
        } else if (PropertyTable.isGraphics(key)) {
            packet.batch().assign(packet.id(), key, null, true);
            readGroup(packet, name, value, null);
        } else {
            PropertyReader.read(packet, key, value, null);
        }
        // A name alone is too common in other JSON to show that this is CZML.
        foundKnown |= !name.equals("name");
    }

    private static void readAvailability(Packet packet, Object value) {
        List<TimeInterval<Void>> intervals = JsonTree.oneOrMany(value).stream()
                .map(item -> packet.interval(JsonTree.as(String.class, item, "an interval")))
                .toList();
        packet.batch()
                .setAvailability(
                        packet.id(),
                        intervals.isEmpty()
                                ? List.of(TimeInterval.ALL)
                                : intervals.stream()
                                        .filter(interval -> !interval.isEmpty())
                                        .toList());
    }

    /** An object, or several, whose members lie below a path, and may be confined to an interval. */
    private void readGroup(Packet packet, String path, Object value, @Nullable TimeInterval<Void> outer) {
        packet.at(path, () -> {
            for (Object item : JsonTree.oneOrMany(value)) {
                JsonObject group = JsonTree.as(JsonObject.class, item, "it");
                TimeInterval<Void> interval = packet.intervalOf(group, outer);
                if (interval == null || !interval.isEmpty()) {
                    group.forEach((name, member) -> {
                        if (!name.equals("interval") && !(name.equals("followSurface") && group.has("arcType"))) {
                            readInGroup(packet, path, name, member, interval);
                        }
                    });
                }
            }
        });
    }

    private void readInGroup(
            Packet packet, String parent, String name, Object value, @Nullable TimeInterval<Void> interval) {
        String path = parent + "." + name;
        PropertyKey<?> parentKey = PropertyTable.find(parent);
        MaterialKeys material = parentKey == null ? null : PropertyTable.materialOf(parentKey);
        PropertyKey<?> key =
                path.equals("polyline.followSurface") ? PolylineGraphics.ARC_TYPE : PropertyTable.find(path);
        if (material != null) {
            Optional<MaterialKind> kind = Arrays.stream(MaterialKind.values())
                    .filter(each -> each.czmlName().equals(name)
                            && !material.keysOf(each).isEmpty())
                    .findFirst();
            if (kind.isPresent()) {
                packet.batch().assign(packet.id(), material.kind, interval, kind.get());
                readGroup(packet, path, value, interval);
            } else {
                packet.unsupported(path);
            }
        } else if (parent.equals("model.nodeTransformations")
                || path.equals("model.nodeTransformations")
                || path.equals("model.articulations")
                || (key != null && !States.isValueInCzml(key))) {
            readGroup(packet, path, value, interval);
        } else if (key == null) {
            packet.unsupported(path);
        } else {
            PropertyReader.read(packet, key, value, interval);
        }
    }
}
