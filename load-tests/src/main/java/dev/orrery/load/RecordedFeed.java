package dev.orrery.load;

import dev.orrery.client.Publisher;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.State;
import dev.orrery.geo.Cartesian3;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Publishes a workload from its epoch on, as fast as the server takes it, in batches with one sample for each of 1,000 entities. */
final class RecordedFeed {
    private static final int BATCH = 1000;

    private final Workload workload;
    private final Publisher publisher;
    private final String[] ids;
    private final double[] row = new double[6];
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private int reports;

    RecordedFeed(Workload workload, Publisher publisher, int entities) {
        this.workload = workload;
        this.publisher = publisher;
        this.ids = IntStream.range(0, entities).mapToObj(entity -> "e" + entity).toArray(String[]::new);
    }

    /** How many times every entity has reported, which is about the seconds of data. */
    int reports() {
        return reports;
    }

    void reportAll() {
        long epoch = Workload.EPOCH.toTaiNanos();
        for (int first = 0; first < ids.length; first += BATCH) {
            int count = Math.min(BATCH, ids.length - first);
            long[] times = new long[count];
            double[] positions = new double[3 * count];
            for (int i = 0; i < count; i++) {
                times[i] = epoch + Math.round(workload.sample(first + i, reports, row) * 1e9);
                System.arraycopy(row, 0, positions, 3 * i, 3);
            }
            publisher.positions(Arrays.copyOfRange(ids, first, first + count), times, positions);
            publisher.flush().whenComplete((done, refused) -> failure.compareAndSet(null, refused));
        }
        reports++;
    }

    /** Throws if any batch was refused. */
    void awaitAcknowledgements() {
        publisher.flush().join();
        if (failure.get() != null) {
            throw new IllegalStateException("a batch was refused", failure.get());
        }
    }

    /** Throws unless a state has every entity where the workload puts it. */
    void check(State state) {
        if (state.entities().size() != ids.length) {
            throw new IllegalStateException(
                    state.entities().size() + " of " + ids.length + " entities are there at " + state.time());
        }
        double seconds = Workload.EPOCH.secondsUntil(state.time());
        for (EntityState entity : state.entities()) {
            workload.state(Integer.parseInt(entity.id().substring(1)), seconds, row);
            Cartesian3 position = entity.position();
            // A frame may be 1 cm off, and a chord between samples 1.2 mm. Noise allows far more.
            if (position == null
                    || position.distanceTo(new Cartesian3(row[0], row[1], row[2]))
                            > (workload == Workload.FLEET ? 0.012 : 30)) {
                throw new IllegalStateException(
                        entity.id() + " is at " + position + " at " + state.time() + ", which is wrong");
            }
        }
    }
}
