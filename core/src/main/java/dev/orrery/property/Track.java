package dev.orrery.property;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.EarthOrientation;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.time.TimeIntervalCollection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where something was over a span of time, as polylines. Going along one at a steady speed between its points stays
 * within the tolerance that it was sampled to.
 *
 * @param frame of all its positions
 * @param runs in order of time, with rows of x, y and z. A new run begins after each gap or jump
 */
public record Track(ReferenceFrame frame, List<Samples> runs) {
    public Track {
        runs = List.copyOf(runs);
    }

    /**
     * Samples a position by its shape: few points where it is straight and steady, and more where it turns.
     *
     * @param spans when to sample it, such as an entity's availability cut to the span of a trail
     * @param frame to give it in, or null for the frame in which its first position is defined
     * @param earth used only where the frames differ
     * @throws IllegalArgumentException if it would take more than two million steps
     */
    public static Track of(
            Property<Cartesian3> position,
            TimeIntervalCollection<?> spans,
            double toleranceMetres,
            @Nullable ReferenceFrame frame,
            EarthOrientation earth) {
        return new TrackSampler(position, toleranceMetres, frame, earth).sample(spans);
    }
}
