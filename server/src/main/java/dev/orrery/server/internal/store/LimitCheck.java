package dev.orrery.server.internal.store;

import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityCollection;
import dev.orrery.entity.PropertyKey;
import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The limits that depend on what a dataset holds, checked before anything is applied. What a write deletes is not
 * counted in its favour.
 */
final class LimitCheck {
    private LimitCheck() {}

    static void check(List<Edit> edits, EntityCollection entities, Limits limits) {
        long mostNewEntities = 0;
        for (Edit edit : edits) {
            mostNewEntities += edit instanceof Edit.AddSamples samples ? samples.handles().length : 1;
        }
        // A feed of positions, far from any limit, costs nothing here for each sample.
        if (entities.size() + mostNewEntities > limits.entities()) {
            long added = edits.stream()
                    .flatMap(LimitCheck::idsOf)
                    .filter(id -> entities.get(id) == null)
                    .distinct()
                    .count();
            if (entities.size() + added > limits.entities()) {
                throw Refused.overLimit(
                        "the number of entities in the dataset, " + (entities.size() + added) + ",", limits.entities());
            }
        }
        checkProperties(edits, entities, limits);
    }

    /** The position, and the graphics that a track is given, are always allowed. */
    private static void checkProperties(List<Edit> edits, EntityCollection entities, Limits limits) {
        Map<String, Set<PropertyKey<?>>> added = new HashMap<>();
        for (Edit edit : edits) {
            PropertyKey<?> key = keyOf(edit);
            if (key == null || key.equals(Entity.POSITION)) {
                continue;
            }
            idsOf(edit).forEach(id -> {
                Entity entity = entities.get(id);
                if (entity == null || entity.get(key) == null) {
                    Set<PropertyKey<?>> keys = added.computeIfAbsent(
                            id, unused -> new HashSet<>(entity == null ? List.of() : entity.keys()));
                    if (keys.add(key) && keys.size() > limits.properties()) {
                        throw Refused.overLimit(
                                "the number of properties of entity " + Text.quote(id), limits.properties());
                    }
                }
            });
        }
    }

    private static @Nullable PropertyKey<?> keyOf(Edit edit) {
        return edit instanceof Edit.AddSamples samples
                ? samples.key()
                : edit instanceof Edit.Assign assign ? assign.key() : null;
    }

    /** The entities that an edit would create. */
    private static Stream<String> idsOf(Edit edit) {
        if (edit instanceof Edit.AddSamples samples) {
            return Arrays.stream(samples.handles()).mapToObj(samples.ids()::get);
        }
        return Stream.ofNullable(
                edit instanceof Edit.Assign assign
                        ? assign.id()
                        : edit instanceof Edit.SetAvailability set ? set.id() : null);
    }
}
