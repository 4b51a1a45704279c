package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.geo.BoundingSphere;
import java.util.function.Consumer;

/**
 * What one visualizer shows for one entity. If {@link #change} or {@link #move} throws, the message becomes the entity's
 * warning and {@link #leave} is called; the entity gets a new visual when its values next change.
 */
interface Visual {
    /** Values other than position and orientation have changed. The state is immutable, and may be kept. */
    void change(EntityState entity);

    /** Called after every {@link #change}, and for each picture in which the entity has moved, turned or faded. */
    void move(Pose pose);

    /** Takes it out of the scene for good. */
    void leave();

    /** Gives spheres around what it shows, for aiming the camera. The entity's position counts in any case. */
    default void bounds(Consumer<BoundingSphere> spheres) {}
}
