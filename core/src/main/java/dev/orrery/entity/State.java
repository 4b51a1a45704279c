package dev.orrery.entity;

import dev.orrery.time.JulianDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The entities that have anything to show at one instant, sorted by id. */
public record State(JulianDate time, List<EntityState> entities) {
    public State {
        entities =
                entities.stream().sorted(Comparator.comparing(EntityState::id)).toList();
    }

    /** Searches through them all. For many look-ups, put {@link #entities} into a map. */
    public Optional<EntityState> entity(String id) {
        return entities.stream().filter(entity -> entity.id().equals(id)).findFirst();
    }
}
