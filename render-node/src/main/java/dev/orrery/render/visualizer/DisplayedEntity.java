package dev.orrery.render.visualizer;

import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityState;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One entity in an {@link EntityDisplay}. It passes on what happens to the entity, and contains what goes wrong. */
public final class DisplayedEntity {
    private final String id;
    private final List<Visualizer> visualizers;
    private final Warnings warnings;
    private final @Nullable Visual[] visuals;
    private final Pose pose = new Pose();
    private boolean shown;

    DisplayedEntity(EntityState entity, List<Visualizer> visualizers, Warnings warnings) {
        this.id = entity.id();
        this.visualizers = visualizers;
        this.warnings = warnings;
        visuals = new Visual[visualizers.size()];
        Cartesian3 position = entity.position();
        if (position != null) {
            pose.x = position.x();
            pose.y = position.y();
            pose.z = position.z();
        }
        pose.orientation = entity.orientation();
        change(entity);
    }

    public String id() {
        return id;
    }

    /** Takes new values from an immutable state. Its position and orientation are not looked at. */
    public void change(EntityState entity) {
        shown = entity.require(Entity.SHOW);
        for (int i = 0; i < visuals.length; i++) {
            try {
                if (shown && visualizers.get(i).draws(entity)) {
                    Visual visual = visuals[i];
                    if (visual == null) {
                        visual = visualizers.get(i).enter(id);
                        visuals[i] = visual;
                    }
                    visual.change(entity);
                    visual.move(pose);
                } else {
                    drop(i);
                }
            } catch (RuntimeException e) {
                fail(i, e);
            }
        }
    }

    /** Earth-fixed metres, or NaN for no position. It allocates nothing, and returns false if all is as it was. */
    @SuppressWarnings("ReferenceEquality")
    public boolean move(double x, double y, double z, @Nullable Quaternion orientation) {
        boolean samePlace = (x == pose.x && y == pose.y && z == pose.z) || (Double.isNaN(x) && !pose.hasPosition());
        if (samePlace && orientation == pose.orientation) {
            return false;
        }
        pose.x = x;
        pose.y = y;
        pose.z = z;
        pose.orientation = orientation;
        for (int i = 0; i < visuals.length; i++) {
            Visual visual = visuals[i];
            if (visual != null) {
                try {
                    visual.move(pose);
                } catch (RuntimeException e) {
                    fail(i, e);
                }
            }
        }
        return true;
    }

    public void leave() {
        for (int i = 0; i < visuals.length; i++) {
            drop(i);
        }
    }

    /** Gives spheres that together hold all that is shown of the entity. Its position is one of no size. */
    public void bounds(Consumer<BoundingSphere> spheres) {
        Cartesian3 position = pose.position();
        if (shown && position != null) {
            spheres.accept(new BoundingSphere(position, 0));
        }
        for (Visual visual : visuals) {
            if (visual != null) {
                visual.bounds(spheres);
            }
        }
    }

    private void fail(int index, RuntimeException problem) {
        warnings.warn(id, problem);
        drop(index);
    }

    private void drop(int index) {
        Visual visual = visuals[index];
        visuals[index] = null;
        if (visual != null) {
            visual.leave();
        }
    }
}
