package dev.orrery.client;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.State;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A listener that keeps the last few frames, and gives the state at any instant between them, so that a display can
 * draw more often than frames come. Safe for any thread.
 *
 * <p>Positions move along straight lines and orientations turn steadily. Which entities there are, and their other
 * values, are those of the frame that came first. Nothing is blended across a {@linkplain Frame#isDiscontinuous
 * discontinuity}, and a time outside the {@link #span} gives the nearest frame.
 */
public final class RecentFrames implements Consumer<Frame> {
    /** Is given each entity's {@linkplain EntityView#slot slot}, its id, and its position in Earth-fixed metres. */
    @FunctionalInterface
    public interface PositionVisitor {
        void visit(int slot, String id, double x, double y, double z);
    }

    private record Blend(FrameCopy from, FrameCopy to, double fraction) {}

    private final int capacity;
    /** In the order of arrival, which is that of time unless the clock runs backwards. */
    private final List<FrameCopy> frames = new ArrayList<>();

    /** Two frames are enough to blend; more ride out frames that arrive unevenly. */
    public RecentFrames(int capacity) {
        if (capacity < 2) {
            throw new IllegalArgumentException("blending needs at least two frames, not " + capacity);
        }
        this.capacity = capacity;
    }

    @Override
    public synchronized void accept(Frame frame) {
        FrameCopy copy = frames.size() == capacity ? frames.remove(0) : new FrameCopy();
        if (frame.isDiscontinuous()) {
            frames.clear();
        }
        copy.fill(frame);
        frames.add(copy);
    }

    /** The times that the kept frames cover. Empty before the first. */
    public synchronized Optional<TimeInterval<Void>> span() {
        if (frames.isEmpty()) {
            return Optional.empty();
        }
        JulianDate oldest = frames.get(0).time();
        JulianDate newest = frames.get(frames.size() - 1).time();
        return Optional.of(
                newest.isBefore(oldest) ? TimeInterval.closed(newest, oldest) : TimeInterval.closed(oldest, newest));
    }

    /** It has no entities before the first frame. */
    public synchronized State stateAt(JulianDate time) {
        List<EntityState> entities = new ArrayList<>();
        if (!frames.isEmpty()) {
            Blend blend = around(time);
            blend.from().forEachEntity(blend.to(), blend.fraction(), entities::add);
        }
        return new State(time, entities);
    }

    /** Visits each entity that has a position, allocating nothing for it. New frames wait until this returns. */
    public synchronized void forEachPosition(JulianDate time, PositionVisitor visitor) {
        if (!frames.isEmpty()) {
            Blend blend = around(time);
            blend.from().forEachPosition(blend.to(), blend.fraction(), visitor);
        }
    }

    private Blend around(JulianDate time) {
        FrameCopy newest = frames.get(frames.size() - 1);
        double direction = Math.signum(frames.get(0).time().secondsUntil(newest.time()));
        FrameCopy from = frames.get(0);
        for (FrameCopy to : frames) {
            if (direction * time.secondsUntil(to.time()) > 0) {
                double seconds = from.time().secondsUntil(to.time());
                return new Blend(from, to, seconds == 0 ? 0 : from.time().secondsUntil(time) / seconds);
            }
            from = to;
        }
        return new Blend(newest, newest, 0);
    }
}
