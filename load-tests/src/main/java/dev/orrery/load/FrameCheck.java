package dev.orrery.load;

import static java.util.Objects.requireNonNull;

import dev.orrery.client.EntityView;
import dev.orrery.client.Frame;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Rectangle;
import dev.orrery.proto.internal.Protocol;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A viewer that decodes everything, and holds the next hundred entities of each frame against the workload's formula. */
final class FrameCheck implements Consumer<Frame> {
    private static final int ENTITIES_PER_FRAME = 100;
    /** The tolerance, and what rounding times to nanoseconds can add. */
    private static final double MOST_ERROR = Protocol.DEFAULT_TOLERANCE + 1e-5;

    private final LiveFeed feed;
    private final int entities;
    private final @Nullable Rectangle region;
    private final LongAdder checked;
    private int next;

    FrameCheck(LiveFeed feed, int entities, @Nullable Rectangle region, LongAdder checked) {
        this.feed = feed;
        this.entities = entities;
        this.region = region;
        this.checked = checked;
    }

    @Override
    public void accept(Frame frame) {
        for (int i = 0; i < ENTITIES_PER_FRAME; i++, next = (next + 1) % entities) {
            Cartesian3 expected = feed.expected(next, frame.time());
            EntityView entity = frame.entity(Integer.toString(next));
            boolean belongs = region == null || region.contains(Cartographic.of(expected));
            if (belongs != (entity != null)) {
                throw wrong(frame, belongs ? "is missing" : "is outside the region");
            }
            if (entity != null) {
                double error = entity.hasPosition()
                        ? requireNonNull(entity.position()).distanceTo(expected)
                        : Double.POSITIVE_INFINITY;
                if (!(error <= MOST_ERROR)) {
                    throw wrong(frame, "is " + error + " m off, and " + entity.quality());
                }
                checked.increment();
            }
        }
    }

    private IllegalStateException wrong(Frame frame, String how) {
        return new IllegalStateException("at " + frame.time() + ", entity " + next + " " + how);
    }
}
