package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityCollection;
import dev.orrery.entity.PropertyTable;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.Update;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The limits that depend on what a dataset holds, checked over all the batches of a write before any is applied. What
 * the write deletes is not counted in its favour. Used once.
 */
public final class LimitCheck {
    private final EntityCollection entities;
    private final Limits limits;
    private final Set<String> newIds = new HashSet<>();
    private final Map<String, Set<String>> paths = new HashMap<>();

    public LimitCheck(EntityCollection entities, Limits limits) {
        this.entities = entities;
        this.limits = limits;
    }

    /**
     * Throws {@link Refused} if the batches so far pass a limit.
     *
     * @param laterIds at least as many as the ids in all the batches that follow
     */
    public void add(Batch batch, long laterIds) {
        // A feed of positions, far from the limit, costs nothing here for each sample.
        boolean counting = (long) entities.size() + newIds.size() + batch.getIdsCount() + laterIds > limits.entities();
        for (Update update : batch.getUpdatesList()) {
            String path = update.hasSamples()
                    ? update.getSamples().getPath()
                    : update.getAssignment().getPath();
            // The position, and the graphics that a track is given, are always allowed.
            boolean counted = !path.isEmpty() && !path.equals(Entity.POSITION.path());
            if (counting || counted) {
                handlesOf(update).forEach(handle -> add(batch.getIds(handle), counted ? path : null, counting));
            }
        }
    }

    private static IntStream handlesOf(Update update) {
        return switch (update.getKindCase()) {
            case SAMPLES ->
                IntStream.range(0, update.getSamples().getEntitiesCount()).map(update.getSamples()::getEntities);
            case ASSIGNMENT -> IntStream.of(update.getAssignment().getEntity());
            case AVAILABILITY -> IntStream.of(update.getAvailability().getEntity());
            default -> IntStream.empty();
        };
    }

    private void add(String id, @Nullable String path, boolean counting) {
        Entity entity = entities.get(id);
        if (counting && entity == null && newIds.add(id) && entities.size() + newIds.size() > limits.entities()) {
            throw Refused.overLimit("the number of entities in the dataset", limits.entities());
        }
        if (path != null && (entity == null || entity.get(requireNonNull(PropertyTable.find(path))) == null)) {
            Set<String> added = paths.computeIfAbsent(id, unused -> new HashSet<>());
            if (added.add(path.intern())
                    && added.size() + (entity == null ? 0 : entity.keys().size()) > limits.properties()) {
                throw Refused.overLimit("the number of properties of entity " + Text.quote(id), limits.properties());
            }
        }
    }
}
