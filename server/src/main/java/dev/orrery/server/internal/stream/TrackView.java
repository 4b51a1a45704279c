package dev.orrery.server.internal.stream;

import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.proto.v1.TrackUpdate;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.time.JulianDate;
import io.netty.buffer.ByteBuf;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The viewers who follow the same track. One who is not reading is passed over, and later gets the whole of it. */
final class TrackView implements AutoCloseable {
    private final Dataset dataset;
    private final TrackEncoder encoder;
    private final Set<Viewer> viewers = new LinkedHashSet<>();
    private CompletableFuture<Boolean> ticking = CompletableFuture.completedFuture(false);

    TrackView(Dataset dataset, TrackSpec spec, double rate) {
        this.dataset = dataset;
        this.encoder = new TrackEncoder(dataset, spec, (int) Math.ceil(rate));
    }

    Set<Viewer> viewers() {
        return viewers;
    }

    /** Whether it is waiting for samples from disk, and must be left out of this tick. */
    boolean isBusy() {
        return !ticking.isDone();
    }

    /** Completes with whether any viewer now has the track. */
    CompletableFuture<Boolean> tick(JulianDate time) {
        ticking = dataset.paging()
                .read(0, () -> encoder.plan(time.toTaiNanos()))
                .thenApply(plan -> {
                    TrackUpdate change = encoder.commit(plan);
                    viewers.forEach(viewer -> viewer.whole &= viewer.outlet.isWritable());
                    send(change, viewers.stream().filter(viewer -> viewer.whole).toList());
                    send(
                            encoder.whole(),
                            viewers.stream()
                                    .filter(viewer -> !viewer.whole && viewer.outlet.isWritable())
                                    .toList());
                    return viewers.stream().anyMatch(viewer -> viewer.whole);
                });
        return ticking;
    }

    private static void send(@Nullable TrackUpdate update, List<Viewer> recipients) {
        if (update == null || recipients.isEmpty()) {
            return;
        }
        ByteBuf message = Outlet.serialize(ServerMessage.newBuilder().setTrackUpdate(update));
        try {
            for (Viewer viewer : recipients) {
                viewer.outlet.send(viewer.id, message);
                viewer.whole = true;
            }
        } finally {
            message.release();
        }
    }

    @Override
    public void close() {
        encoder.close();
    }
}
