package dev.orrery.client;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import dev.orrery.time.JulianDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A frame kept as columns by slot, which are used again for a later one. */
final class FrameCopy {
    private JulianDate time = JulianDate.MINIMUM;
    private @Nullable String[] ids = {};
    private @Nullable Quality[] qualities = {};
    private @Nullable Quaternion[] orientations = {};
    private double[] positions = {};
    private final List<Map<PropertyKey<?>, Object>> values = new ArrayList<>();

    JulianDate time() {
        return time;
    }

    void fill(Frame frame) {
        time = frame.time();
        if (frame.slotCount() > ids.length) {
            int slots = frame.slotCount() + frame.slotCount() / 4;
            ids = new String[slots];
            qualities = new Quality[slots];
            orientations = new Quaternion[slots];
            positions = new double[3 * slots];
            while (values.size() < slots) {
                values.add(Map.of());
            }
        }
        Arrays.fill(ids, null);
        frame.forEach(entity -> {
            int slot = entity.slot();
            ids[slot] = entity.id();
            qualities[slot] = entity.quality();
            orientations[slot] = entity.orientation();
            positions[3 * slot] = entity.x();
            positions[3 * slot + 1] = entity.y();
            positions[3 * slot + 2] = entity.z();
            values.set(slot, entity.values());
        });
    }

    void forEachPosition(FrameCopy next, double fraction, RecentFrames.PositionVisitor visitor) {
        for (int slot = 0; slot < ids.length; slot++) {
            String id = ids[slot];
            if (id != null && qualities[slot] != null) {
                FrameCopy to = next.holding(slot, id, this);
                visitor.visit(
                        slot,
                        id,
                        blend(to, slot, 0, fraction),
                        blend(to, slot, 1, fraction),
                        blend(to, slot, 2, fraction));
            }
        }
    }

    void forEachEntity(FrameCopy next, double fraction, Consumer<EntityState> action) {
        for (int slot = 0; slot < ids.length; slot++) {
            String id = ids[slot];
            if (id != null) {
                FrameCopy to = next.holding(slot, id, this);
                Cartesian3 position = qualities[slot] == null
                        ? null
                        : new Cartesian3(
                                blend(to, slot, 0, fraction),
                                blend(to, slot, 1, fraction),
                                blend(to, slot, 2, fraction));
                Quality quality = qualities[slot] == Quality.MEASURED && fraction > 0 && to.qualities[slot] != null
                        ? to.qualities[slot]
                        : qualities[slot];
                action.accept(EntityState.of(id, position, quality, turn(to, slot, fraction), values.get(slot)));
            }
        }
    }

    /** This frame if the entity is still in its slot, and otherwise the one in which it stays put. */
    private FrameCopy holding(int slot, String id, FrameCopy otherwise) {
        return slot < ids.length && id.equals(ids[slot]) ? this : otherwise;
    }

    private double blend(FrameCopy to, int slot, int axis, double fraction) {
        double from = positions[3 * slot + axis];
        return to.qualities[slot] == null ? from : from + fraction * (to.positions[3 * slot + axis] - from);
    }

    private @Nullable Quaternion turn(FrameCopy to, int slot, double fraction) {
        Quaternion from = orientations[slot];
        Quaternion end = to.orientations[slot];
        return from == null || end == null
                ? from
                : Quaternion.of(from.toQuaterniond()
                        .slerp(end.toQuaterniond(), fraction)
                        .normalize());
    }
}
