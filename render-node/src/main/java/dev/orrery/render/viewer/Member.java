package dev.orrery.render.viewer;

import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.LabelGraphics;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import dev.orrery.render.internal.visualizer.DisplayedEntity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entity as it is shown now. For the scene's thread, except that any may ask for its key and its name. */
final class Member {
    /** Names an entity whether or not it is there at the time shown. Two datasets may use the same id. */
    record Key(LayerState layer, String id) {}

    final Key key;

    /** Its values. The position and orientation in it are those of their last change. */
    volatile EntityState state;

    /** Null while its layer is switched off. */
    @Nullable
    DisplayedEntity displayed;

    /** Earth-fixed metres; x is NaN for no position. */
    double x = Double.NaN;

    double y;
    double z;

    @Nullable
    Quaternion orientation;

    @Nullable
    Quality quality;

    Member(Key key, EntityState state) {
        this.key = key;
        this.state = state;
    }

    String id() {
        return key.id();
    }

    /** Its name, or else its label, or else its id. */
    String name() {
        return nameOf(state);
    }

    static String nameOf(EntityState state) {
        String name = state.get(Entity.NAME);
        if (name == null || name.isBlank()) {
            name = state.get(LabelGraphics.TEXT);
        }
        return name == null || name.isBlank() ? state.id() : name;
    }

    @Nullable
    Cartesian3 position() {
        return Double.isNaN(x) ? null : new Cartesian3(x, y, z);
    }

    /** Spheres that hold its position, its shapes and its model, but not its path. */
    List<BoundingSphere> body() {
        List<BoundingSphere> spheres = new ArrayList<>();
        Cartesian3 position = position();
        if (position != null) {
            spheres.add(new BoundingSphere(position, 0));
        }
        if (displayed != null) {
            displayed.bounds(sphere -> {
                if (sphere.radius() > 0 && Double.isFinite(sphere.center().magnitude() + sphere.radius())) {
                    spheres.add(sphere);
                }
            });
        }
        return spheres;
    }

    /** Where to point at it: its position, or else the middle of its shapes. */
    @Nullable
    Cartesian3 anchor() {
        Cartesian3 position = position();
        return position != null
                ? position
                : body().stream()
                        .reduce(BoundingSphere::union)
                        .map(BoundingSphere::center)
                        .orElse(null);
    }
}
