package dev.orrery.server.internal.stream;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.PositionSampler;
import dev.orrery.proto.internal.FrameEncoder;
import dev.orrery.proto.v1.FrameUpdate;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Picks the entities that one view sees out of an evaluation, and encodes them. */
final class ViewEncoder {
    /** New entities wait for the next frame once they have added this much to the present one. */
    private static final long MOST_ENTERING_BYTES = 1 << 20;

    private static final int OUTSIDE = -1;

    private final ViewSpec spec;
    private final @Nullable RegionFilter region;
    private final boolean sendsOrientation;
    private final FrameEncoder encoder;

    /* By the dataset's slot. Objects are compared by identity, to see what the evaluation has replaced. */
    private @Nullable Entity[] entities = {};
    private boolean[] admitted = {};
    private int[] frameSlots = {};
    private @Nullable Object[] sentValues = {};
    private @Nullable Object[] sentOrientations = {};

    ViewEncoder(ViewSpec spec) {
        this.spec = spec;
        this.region = spec.region() == null ? null : new RegionFilter(spec.region());
        this.sendsOrientation = spec.admits(Entity.ORIENTATION);
        this.encoder = new FrameEncoder(spec.tolerance(), spec.angularTolerance());
    }

    FrameUpdate encode(Evaluation evaluation, int steps, boolean jumped) {
        int count = evaluation.slotCount();
        if (count > entities.length) {
            grow(count + count / 4);
        }
        encoder.begin(evaluation.time(), steps);
        boolean partial = false;
        long enteringBytes = 0;
        for (int slot = 0; slot < count; slot++) {
            Entity entity = evaluation.entity(slot);
            if (entity != entities[slot]) {
                leave(slot);
                entities[slot] = entity;
                admitted[slot] = entity != null && spec.admits(entity.id());
            }
            if (entity == null
                    || !admitted[slot]
                    || !inRegion(evaluation.positions(), slot)
                    || !evaluation.isPresent(slot, entity)) {
                leave(slot);
            } else if (frameSlots[slot] != OUTSIDE) {
                encode(evaluation, slot, entity);
            } else if (enteringBytes > MOST_ENTERING_BYTES) {
                partial = true;
            } else {
                long before = encoder.entityBytes();
                frameSlots[slot] = encoder.enter(entity.id());
                encode(evaluation, slot, entity);
                enteringBytes += encoder.entityBytes() - before;
            }
        }

        return encoder.finish(evaluation.inertialToFixed(), partial, jumped);
    }

    private boolean inRegion(PositionSampler positions, int slot) {
        return region == null
                || (positions.quality(slot) != null
                        && region.contains(positions.x(slot), positions.y(slot), positions.z(slot)));
    }

    private void encode(Evaluation evaluation, int slot, Entity entity) {

        int frameSlot = frameSlots[slot];
        PositionSampler positions = evaluation.positions();
        encoder.position(frameSlot, positions.quality(slot), positions.x(slot), positions.y(slot), positions.z(slot));
        Quaternion orientation = sendsOrientation ? evaluation.orientation(slot, entity) : null;
        if (orientation != sentOrientations[slot]) {
            sentOrientations[slot] = orientation;
            encoder.orientation(frameSlot, orientation);
        }
        Map<PropertyKey<?>, Object> values = evaluation.values(slot, entity);
        if (values != sentValues[slot]) {
            sentValues[slot] = values;
            encoder.values(frameSlot, spec.select(values));
        }
    }

    private void leave(int slot) {
        if (frameSlots[slot] != OUTSIDE) {
            encoder.leave(frameSlots[slot]);
            frameSlots[slot] = OUTSIDE;
            sentValues[slot] = null;
            sentOrientations[slot] = null;
        }
    }

    private void grow(int slots) {
        int before = entities.length;
        entities = Arrays.copyOf(entities, slots);
        admitted = Arrays.copyOf(admitted, slots);
        frameSlots = Arrays.copyOf(frameSlots, slots);
        sentValues = Arrays.copyOf(sentValues, slots);
        sentOrientations = Arrays.copyOf(sentOrientations, slots);
        Arrays.fill(frameSlots, before, slots, OUTSIDE);
    }

    FrameUpdate keyframe(int fromSlot, long bytes, boolean skipped) {
        return encoder.keyframe(fromSlot, bytes, skipped);
    }
}
