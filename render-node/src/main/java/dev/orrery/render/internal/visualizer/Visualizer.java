package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;

/**
 * Draws one kind of graphics for all entities. It adds its drawables to the display's group, which closes them in the end.
 * {@link EntityDisplay} lists the visualizers, and calls them.
 */
interface Visualizer {
    /** Whether the entity has this kind of graphics, switched on. Asked whenever its values change. */
    boolean draws(EntityState entity);

    /** Starts on an entity. {@link Visual#change} and {@link Visual#move} follow at once. */
    Visual enter(String id);

    /** Called before each picture, after the entities' own calls: the time for work that is best done in a batch. */
    default void update(Moment moment) {}

    /** Whether it is waiting for something, so that another {@link #update} should follow even if nothing changes. */
    default boolean isBusy() {
        return false;
    }
}
