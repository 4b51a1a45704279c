package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityState;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import dev.orrery.render.scene.Prominence;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One entity in an {@link EntityDisplay}. It passes on what happens to the entity, and contains what goes wrong. */
public final class DisplayedEntity {
    /** What the entities of one display have in common. They list themselves by id. */
    record Shared(List<Visualizer> visualizers, Warnings warnings, Assets assets, Map<String, DisplayedEntity> byId) {}

    private final String id;
    private final Shared shared;
    private final @Nullable Visual[] visuals;
    private final Pose pose = new Pose();
    private EntityState state;
    private boolean shown;

    DisplayedEntity(EntityState entity, Shared shared) {
        this.id = entity.id();
        this.shared = shared;
        shared.byId.put(id, this);
        this.state = entity;
        visuals = new Visual[shared.visualizers.size()];
        Cartesian3 position = entity.position();
        if (position != null) {
            pose.x = position.x();
            pose.y = position.y();
            pose.z = position.z();
        }
        pose.orientation = entity.orientation();
        pose.prominence = prominenceOf(entity.quality());
        change(entity);
    }

    public String id() {
        return id;
    }

    /** Takes new values from an immutable state. Its position, quality and orientation are not looked at. */
    public void change(EntityState entity) {
        state = entity;
        shared.assets.release(id); // the visuals ask again for what they still use
        List<Visualizer> visualizers = shared.visualizers;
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
        moveVisuals();
        return true;
    }

    /** Makes an extrapolated entity look tentative, and a held one faded. Returns false if all is as it was. */
    public boolean setQuality(@Nullable Quality quality) {
        Prominence prominence = prominenceOf(quality);
        if (prominence == pose.prominence) {
            return false;
        }
        pose.prominence = prominence;
        moveVisuals();
        return true;
    }

    public void leave() {
        if (shared.byId.remove(id, this)) {
            shared.assets.release(id);
        }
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

    /** An image or a model that it names has arrived, or failed to. */
    void refresh() {
        change(state);
    }

    private void moveVisuals() {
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
    }

    private static Prominence prominenceOf(@Nullable Quality quality) {
        return quality == Quality.EXTRAPOLATED
                ? Prominence.TENTATIVE
                : quality == Quality.HELD ? Prominence.FADED : Prominence.FULL;
    }

    private void fail(int index, RuntimeException problem) {
        shared.warnings.warn(id, problem);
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
