package dev.orrery.render.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.HeightReference;
import dev.orrery.render.scene.Marker;
import dev.orrery.render.scene.MarkerCollection;
import java.util.function.BiConsumer;

/** A point, a billboard or a label that follows its entity. */
final class MarkerVisual<M extends Marker> implements Visual {
    /** What all the markers of one visualizer share. */
    record Kind<M extends Marker>(
            MarkerCollection<M> collection,
            PropertyKey<HeightReference> heightReference,
            BiConsumer<M, EntityState> styler) {}

    private final Kind<M> kind;
    private final M marker;
    private boolean clamped;

    MarkerVisual(Kind<M> kind, String id) {
        this.kind = kind;
        marker = kind.collection.add(id, Cartesian3.ZERO);
    }

    @Override
    public void change(EntityState entity) {
        clamped = switch (entity.require(kind.heightReference)) {
            case CLAMP_TO_GROUND, CLAMP_TO_TERRAIN, CLAMP_TO_3D_TILE -> true;
            case NONE, RELATIVE_TO_GROUND, RELATIVE_TO_TERRAIN, RELATIVE_TO_3D_TILE -> false;
        };
        kind.styler.accept(marker, entity);
    }

    @Override
    public void move(Pose pose) {
        marker.setShown(pose.hasPosition());
        if (clamped && pose.hasPosition()) {
            Cartographic place = Cartographic.of(new Cartesian3(pose.x, pose.y, pose.z));
            marker.setPosition(new Cartographic(place.longitude(), place.latitude(), 0).toCartesian());
        } else {
            marker.setPosition(pose.x, pose.y, pose.z);
        }
    }

    @Override
    public void leave() {
        kind.collection.remove(marker);
    }
}
