package dev.orrery.render.internal.visualizer;

import dev.orrery.property.Track;
import dev.orrery.time.TimeInterval;
import java.util.concurrent.CompletableFuture;

/** Where paths get their points from. */
@FunctionalInterface
public interface TrackSource {
    /** An entity's track, in the frame in which its position is defined. The future must not stay open for ever. */
    CompletableFuture<Track> track(String id, TimeInterval<Void> span, double toleranceMetres);
}
