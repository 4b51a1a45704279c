package dev.orrery.render.viewer;

import dev.orrery.client.EntityView;
import dev.orrery.client.Frame;
import dev.orrery.entity.EntityState;
import dev.orrery.geo.Quaternion;
import dev.orrery.render.visualizer.EntityDisplay;
import dev.orrery.time.JulianDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries frames from the client's thread to the scene's. It holds the latest state and no queue, so a scene that is
 * slow just sees fewer frames. Both threads hold its lock while they use it, and only to copy.
 */
final class FrameMailbox {
    /** By slot: the entity as of its last change of values, or null for an empty slot. */
    @Nullable
    EntityState[] states = {};

    /** Three for each slot, or NaN where there is no position. */
    double[] positions = {};

    /** Only for entities that are drawn with it, since reading one allocates. */
    @Nullable
    Quaternion[] orientations = {};

    // Since the scene last looked.
    final BitSet changed = new BitSet();
    boolean fresh;
    boolean discontinuous;

    JulianDate time = JulianDate.MINIMUM;
    Quaternion inertialToFixed = Quaternion.IDENTITY;
    long arrivalNanos;

    private final BitSet oriented = new BitSet();

    synchronized void put(Frame frame, long nowNanos) {
        if (frame.slotCount() > states.length) {
            int slots = frame.slotCount() + frame.slotCount() / 2;
            states = Arrays.copyOf(states, slots);
            positions = Arrays.copyOf(positions, 3 * slots);
            orientations = Arrays.copyOf(orientations, slots);
        }
        frame.forEachLeft((id, slot) -> {
            states[slot] = null;
            changed.set(slot);
        });
        frame.forEachEntered(this::copyValues);
        frame.forEachChanged(this::copyValues);
        frame.forEach(this::copyPose);
        time = frame.time();
        inertialToFixed = Objects.requireNonNullElse(frame.inertialToFixed(), Quaternion.IDENTITY);
        arrivalNanos = nowNanos;
        fresh = true;
        discontinuous |= frame.isDiscontinuous();
    }

    private void copyValues(EntityView entity) {
        states[entity.slot()] = entity.copy();
        changed.set(entity.slot());
        oriented.set(entity.slot(), EntityDisplay.usesOrientation(entity));
    }

    private void copyPose(EntityView entity) {
        int slot = entity.slot();
        positions[3 * slot] = entity.hasPosition() ? entity.x() : Double.NaN;
        positions[3 * slot + 1] = entity.y();
        positions[3 * slot + 2] = entity.z();
        orientations[slot] = oriented.get(slot) ? entity.orientation() : null;
    }
}
