package dev.orrery.render.viewer;

import dev.orrery.entity.EntityState;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Quaternion;
import dev.orrery.render.visualizer.DisplayedEntity;
import dev.orrery.render.visualizer.EntityDisplay;
import dev.orrery.render.visualizer.Moment;
import dev.orrery.time.JulianDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes a display follow a mailbox, smoothly at any rate of pictures. Each picture moves everything, the clock included,
 * the same share of the way to the latest frame, so as to get there a little after the next frame is due.
 */
final class Follower {
    private static final long GLIDE_NANOS = (long) (1.5e9 / Playback.FRAMES_PER_SECOND);

    private final FrameMailbox mailbox;
    private final EntityDisplay display;
    private final BitSet changed = new BitSet();
    private @Nullable DisplayedEntity[] entities = {};

    // The latest frame, copied out of the mailbox.
    private @Nullable EntityState[] states = {};
    private double[] targetPositions = {};
    private @Nullable Quaternion[] targetOrientations = {};
    private JulianDate targetTime = JulianDate.MINIMUM;
    private Quaternion targetEarth = Quaternion.IDENTITY;
    private long dueNanos;
    private boolean jump;

    // What is shown.
    private double[] positions = {};
    private @Nullable Quaternion[] orientations = {};
    private JulianDate time = JulianDate.MINIMUM;
    private Quaternion earth = Quaternion.IDENTITY;
    private long shownNanos;
    private boolean gliding;

    Follower(FrameMailbox mailbox, EntityDisplay display) {
        this.mailbox = mailbox;
        this.display = display;
    }

    /** Returns whether anything has changed, so that a new picture is worth drawing. */
    boolean advance(long nowNanos) {
        gliding |= collect();
        boolean different = !changed.isEmpty();
        if (different) {
            enterAndLeave();
        }
        if (gliding) {
            boolean arrived = jump || nowNanos - dueNanos >= 0;
            different |= glide(arrived ? 1 : (double) (nowNanos - shownNanos) / (dueNanos - shownNanos));
            gliding = !arrived;
            jump = false;
        }
        shownNanos = nowNanos;
        return different;
    }

    Moment moment(boolean live, boolean still) {
        return new Moment(time, earth, live, still);
    }

    List<BoundingSphere> bounds() {
        List<BoundingSphere> spheres = new ArrayList<>();
        for (DisplayedEntity entity : entities) {
            if (entity != null) {
                entity.bounds(spheres::add);
            }
        }
        return spheres;
    }

    private boolean collect() {
        synchronized (mailbox) {
            if (!mailbox.fresh) {
                return false;
            }
            int slots = mailbox.states.length;
            if (slots > entities.length) {
                grow(slots);
            }
            changed.or(mailbox.changed);
            changed.stream().forEach(slot -> states[slot] = mailbox.states[slot]);
            System.arraycopy(mailbox.positions, 0, targetPositions, 0, 3 * slots);
            System.arraycopy(mailbox.orientations, 0, targetOrientations, 0, slots);
            targetTime = mailbox.time;
            targetEarth = mailbox.inertialToFixed;
            dueNanos = mailbox.arrivalNanos + GLIDE_NANOS;
            jump = mailbox.discontinuous;
            mailbox.changed.clear();
            mailbox.fresh = false;
            mailbox.discontinuous = false;
            return true;
        }
    }

    private void grow(int slots) {
        entities = Arrays.copyOf(entities, slots);
        states = Arrays.copyOf(states, slots);
        positions = Arrays.copyOf(positions, 3 * slots);
        orientations = Arrays.copyOf(orientations, slots);
        targetPositions = new double[3 * slots];
        targetOrientations = new Quaternion[slots];
    }

    /** After a keyframe all entities enter again, perhaps in other slots. They are matched by id, and keep their visuals. */
    private void enterAndLeave() {
        Map<String, DisplayedEntity> displaced = new HashMap<>();
        changed.stream().forEach(slot -> {
            DisplayedEntity entity = entities[slot];
            EntityState state = states[slot];
            if (entity != null && (state == null || !state.id().equals(entity.id()))) {
                displaced.put(entity.id(), entity);
                entities[slot] = null;
            }
        });
        changed.stream().forEach(slot -> {
            EntityState state = states[slot];
            DisplayedEntity entity = entities[slot];
            if (state != null && entity == null) {
                positions[3 * slot] = Double.NaN; // so that it does not glide in from where the slot's last entity was
                orientations[slot] = null;
                entity = displaced.remove(state.id());
                entities[slot] = entity == null ? display.enter(state) : entity;
            }
            if (state != null && entity != null) {
                entity.change(state);
            }
        });
        displaced.values().forEach(DisplayedEntity::leave);
        changed.clear();
    }

    private boolean glide(double share) {
        boolean different = !time.equals(targetTime);
        time = share == 1 ? targetTime : time.plusSeconds(share * time.secondsUntil(targetTime));
        earth = turn(earth, targetEarth, share);
        for (int slot = 0; slot < entities.length; slot++) {
            DisplayedEntity entity = entities[slot];
            if (entity != null) {
                int at = 3 * slot;
                boolean snap = share == 1 || Double.isNaN(positions[at]);
                for (int i = at; i < at + 3; i++) {
                    positions[i] =
                            snap ? targetPositions[i] : positions[i] + share * (targetPositions[i] - positions[i]);
                }
                Quaternion from = orientations[slot];
                Quaternion to = targetOrientations[slot];
                orientations[slot] = from == null || to == null ? to : turn(from, to, share);
                different |= entity.move(positions[at], positions[at + 1], positions[at + 2], orientations[slot]);
            }
        }
        return different;
    }

    private static Quaternion turn(Quaternion from, Quaternion to, double share) {
        if (from.equals(to)) {
            return from;
        }
        return share == 1
                ? to
                : Quaternion.of(
                        from.toQuaterniond().slerp(to.toQuaterniond(), share).normalize());
    }
}
