package dev.orrery.load;

import dev.orrery.client.Publisher;
import dev.orrery.geo.Cartesian3;
import dev.orrery.time.JulianDate;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Publishes a workload by the wall clock, a tenth of the fleet every 100 ms, and knows what a viewer must then see. */
final class LiveFeed implements AutoCloseable {
    /** A viewer this far behind has every sample that it needs, even the late ones. */
    static final Duration DELAY = Duration.ofSeconds(5);

    private static final int SLICES = 10;
    private static final int MOST_ROUNDS = 20;

    private final Workload workload;
    private final Publisher publisher;
    private final int entities;
    private final JulianDate origin;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private int slicesSent;

    /** Returns once the server has the reports of the last {@code pastSeconds}. */
    LiveFeed(Workload workload, Publisher publisher, int entities, int pastSeconds) {
        this.workload = workload;
        this.publisher = publisher;
        this.entities = entities;
        this.origin = JulianDate.now().plusSeconds(-pastSeconds);
        catchUp();
        publisher.flush().join();
    }

    JulianDate origin() {
        return origin;
    }

    /** Returns once the server has caught up with the present, which a cold one takes a few rounds to do. */
    void start() {
        for (int round = 0;
                round == 0 || (round < MOST_ROUNDS && SLICES * origin.secondsUntil(JulianDate.now()) > slicesSent + 2);
                round++) {
            catchUp();
            publisher.flush().join();
        }
        timer.scheduleAtFixedRate(this::catchUp, 0, 1000 / SLICES, TimeUnit.MILLISECONDS);
    }

    private void catchUp() {
        double[] row = new double[6];
        for (double due = SLICES * origin.secondsUntil(JulianDate.now()); slicesSent < due; slicesSent++) {
            int[] slice = IntStream.iterate(slicesSent % SLICES, i -> i < entities, i -> i + SLICES)
                    .toArray();
            String[] ids = new String[slice.length];
            long[] times = new long[slice.length];
            double[] positions = new double[3 * slice.length];
            for (int i = 0; i < slice.length; i++) {
                ids[i] = Integer.toString(slice[i]);
                times[i] = origin.plusSeconds(workload.sample(slice[i], slicesSent / SLICES, row))
                        .toTaiNanos();
                System.arraycopy(row, 0, positions, 3 * i, 3);
            }
            publisher.positions(ids, times, positions);
        }
    }

    /** The straight line between the entity's reports on either side of a time. */
    Cartesian3 expected(int entity, JulianDate time) {
        double seconds = origin.secondsUntil(time);
        double[] row = new double[6];
        double before = Double.NEGATIVE_INFINITY;
        double after = Double.POSITIVE_INFINITY;
        Cartesian3 from = Cartesian3.ZERO;
        Cartesian3 to = Cartesian3.ZERO;
        for (int report = Math.max(0, (int) seconds - 2); report <= seconds + 3; report++) {
            double at = workload.sample(entity, report, row);
            if (at <= seconds && at > before) {
                before = at;
                from = new Cartesian3(row[0], row[1], row[2]);
            } else if (at > seconds && at < after) {
                after = at;
                to = new Cartesian3(row[0], row[1], row[2]);
            }
        }
        return from.lerp(to, (seconds - before) / (after - before));
    }

    @Override
    public void close() {
        timer.shutdown();
        try {
            timer.awaitTermination(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        publisher.close();
    }
}
