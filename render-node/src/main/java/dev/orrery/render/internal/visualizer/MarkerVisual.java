package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.HeightReference;
import dev.orrery.render.scene.Marker;
import dev.orrery.render.scene.MarkerCollection;
import dev.orrery.render.scene.Prominence;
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
    private Prominence prominence = Prominence.FULL;

    MarkerVisual(Kind<M> kind, String id) {
        this.kind = kind;
        marker = kind.collection.add(id, Cartesian3.ZERO);
    }

    @Override
    public void change(EntityState entity) {
        clamped = SurfaceKeys.isClamped(entity.require(kind.heightReference));
        kind.styler.accept(marker, entity);
    }

    @Override
    public void move(Pose pose) {
        if (pose.prominence != prominence) { // storing a reference is dear, with the garbage collector's barrier
            prominence = pose.prominence;
            marker.setProminence(prominence);
        }
        marker.setShown(pose.hasPosition());
        Cartesian3 ground = clamped ? pose.onGround() : null;
        if (ground != null) {
            marker.setPosition(ground);
        } else {
            marker.setPosition(pose.x, pose.y, pose.z);
        }
    }

    @Override
    public void leave() {
        kind.collection.remove(marker);
    }
}
