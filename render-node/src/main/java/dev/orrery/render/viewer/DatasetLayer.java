package dev.orrery.render.viewer;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryException;
import dev.orrery.client.Subscriber;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.Track;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.scene.Scene;
import dev.orrery.render.visualizer.EntityDisplay;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One dataset in one scene: a subscription, and the entities that it brings. For the scene's thread. */
final class DatasetLayer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Viewer.class);
    private static final int PATIENCE_SECONDS = 60;

    private final Scene scene;
    private final FrameMailbox mailbox = new FrameMailbox();
    private final EntityDisplay display;
    private final Follower follower;
    private final Subscriber subscriber;
    private final CompletableFuture<@Nullable Void> ended;
    private final CompletableFuture<@Nullable Void> firstFrame = new CompletableFuture<>();
    private Playback playback;

    private DatasetLayer(Dataset dataset, Scene scene, Playback playback) {
        this.scene = scene;
        this.playback = playback;
        display = new EntityDisplay(
                scene,
                (id, span, tolerance) -> dataset.track(id, span, tolerance)
                        .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                        .exceptionallyCompose(DatasetLayer::emptyIfGone),
                warning -> LOG.warn("{}", warning));
        follower = new Follower(mailbox, display);
        subscriber = dataset.subscribe(playback.subscription(), frame -> {
            mailbox.put(frame, System.nanoTime());
            firstFrame.complete(null);
        });
        ended = subscriber.ended();
    }

    /** Subscribes, and waits until the scene holds all of the first frame, paths included. */
    static DatasetLayer open(Dataset dataset, Scene scene, Playback playback) {
        DatasetLayer layer = new DatasetLayer(dataset, scene, playback);
        try {
            await(CompletableFuture.anyOf(layer.firstFrame, layer.ended));
            layer.follower.advance(System.nanoTime());
            layer.display.update(layer.follower.moment(playback.isLive(), true));
            return layer;
        } catch (RuntimeException e) {
            layer.close();
            throw e;
        }
    }

    void play(Playback next) {
        if (!next.equals(playback)) {
            playback = next;
            subscriber.change(next.subscription());
        }
    }

    /**
     * Brings the scene up to date, and returns whether it has changed.
     *
     * @throws OrreryException if the subscription has failed
     */
    boolean advance(long nowNanos) {
        if (ended.isDone()) {
            await(ended);
        }
        if (!follower.advance(nowNanos) && !display.isBusy()) {
            return false;
        }
        display.update(follower.moment(playback.isLive(), false));
        play(playback.after(time()));
        return true;
    }

    /** Whether the subscription has been closed with its client. */
    boolean hasEnded() {
        return ended.isDone() && !ended.isCompletedExceptionally();
    }

    JulianDate time() {
        return follower.moment(false, false).time();
    }

    Camera framing() {
        return Framing.of(follower.bounds(), scene.view());
    }

    /** Ends the subscription. What it has brought stays in the scene. */
    @Override
    public void close() {
        subscriber.close();
    }

    /** An entity may be deleted while its track is being asked for, and that is nothing to warn of. */
    private static CompletableFuture<Track> emptyIfGone(Throwable failure) {
        return failure.getCause() instanceof OrreryException refusal && refusal.status() == HTTP_NOT_FOUND
                ? CompletableFuture.completedFuture(new Track(ReferenceFrame.FIXED, List.of()))
                : CompletableFuture.failedFuture(failure);
    }

    private static void await(CompletableFuture<?> future) {
        try {
            future.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof TimeoutException) {
                throw new UncheckedIOException(
                        new IOException("the server sent no frame within " + PATIENCE_SECONDS + " s", e));
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
