package dev.orrery.render.scene;

import dev.orrery.render.Image;
import dev.orrery.render.internal.DaemonThreads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Reads the tiles that are wanted now on threads of its own. Its methods are for the scene's thread. */
final class TileLoader implements AutoCloseable {
    private static final int THREADS = 4;

    /** A tile has an image, or failed, or does not exist. */
    record Arrival(Tile tile, @Nullable Image image, boolean failed) {}

    private final TileSource source;
    private final Runnable onArrival;

    // Both queues hold only pending tiles: those of one view, and those that a thread had begun before it.
    private final Set<Tile> pending = new HashSet<>();
    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
    private final ThreadPoolExecutor threads = DaemonThreads.pool("orrery-tiles", THREADS);

    TileLoader(TileSource source, Runnable onArrival) {
        this.source = source;
        this.onArrival = onArrival;
    }

    /** Asks for tiles in this order, and drops the requests for any others that have not begun. */
    void want(Collection<Tile> tiles) {
        List<Runnable> notBegun = new ArrayList<>();
        threads.getQueue().drainTo(notBegun);
        notBegun.forEach(request -> pending.remove(((Request) request).tile));
        for (Tile tile : tiles) {
            if (pending.add(tile)) {
                threads.execute(new Request(tile));
            }
        }
    }

    /** The next tile that has come, if any. Waiting is for when one is wanted. */
    @Nullable
    Arrival next(boolean wait) {
        try {
            Arrival arrival = wait ? arrivals.take() : arrivals.poll();
            if (arrival != null) {
                pending.remove(arrival.tile);
            }
            return arrival;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("interrupted while waiting for map tiles"));
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private final class Request implements Runnable {
        final Tile tile;

        Request(Tile tile) {
            this.tile = tile;
        }

        @Override
        public void run() {
            Arrival arrival = new Arrival(tile, null, true);
            try {
                arrival = new Arrival(
                        tile, source.read(tile.level(), tile.x(), tile.y()).orElse(null), false);
            } catch (IOException e) {
                // It arrives as failed. The source has told the user.
            } finally {
                arrivals.add(arrival);
                if (!threads.isShutdown()) {
                    onArrival.run();
                }
            }
        }
    }
}
