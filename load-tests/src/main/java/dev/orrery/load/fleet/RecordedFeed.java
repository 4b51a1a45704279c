package dev.orrery.load.fleet;

import dev.orrery.client.Dataset;
import dev.orrery.client.Publisher;
import dev.orrery.load.report.Phase;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Publishes a fleet with no regard to the clock, in batches with one sample for each of 1,000 entities. */
public final class RecordedFeed {
    /** With fewer, no instant has all the reports that bear on it. */
    public static final int LEAST_REPORTS = 6;

    private static final int BATCH = 1000;

    private final Fleet fleet;
    private final Publisher publisher;

    private final double nanosPerSample;
    private final long startNanos = System.nanoTime();
    private final CompletableFuture<Boolean> refused = new CompletableFuture<>();
    private CompletableFuture<?> latest = CompletableFuture.completedFuture(true);
    private volatile Phase phase;
    private long sent;
    private int reports;

    /** As fast as the server takes it. The phase gets the samples that are acknowledged, and each batch's latency. */
    public RecordedFeed(Fleet fleet, Publisher publisher, Phase phase) {
        this(fleet, publisher, phase, Double.POSITIVE_INFINITY);
    }

    /** On a schedule, from which latency is then counted, however far behind it the feed falls. */
    public RecordedFeed(Fleet fleet, Publisher publisher, Phase phase, double samplesPerSecond) {
        this.fleet = fleet;
        this.publisher = publisher;
        this.phase = phase;
        this.nanosPerSample = 1e9 / samplesPerSecond;
    }

    /** Acknowledgements go to this phase from now on. */
    public void measure(Phase next) {
        phase = next;
    }

    /** How many times every entity has reported, which is about the seconds of data. */
    public int reports() {
        return reports;
    }

    /** Goes on until every entity has reported so many times, and the server has acknowledged it all. */
    public void publishUntil(int total) {
        while (reports < total) {
            publish(reports);
        }
        awaitAcknowledgements();
    }

    /** Sends every entity's report of a number. Throws if an earlier batch was refused. */
    public void publish(int report) {
        for (int first = 0; first < fleet.size(); first += BATCH) {
            int count = Math.min(BATCH, fleet.size() - first);
            long dueNanos = awaitTurn();
            fleet.publish(publisher, report, first, first + count);
            sent += count;
            latest = publisher.flush().whenComplete((done, failure) -> {
                if (failure == null) {
                    phase.add(count);
                    phase.latency(System.nanoTime() - dueNanos);
                } else {
                    refused.completeExceptionally(failure);
                }
            });
        }
        reports++;
        refused.getNow(false);
    }

    private long awaitTurn() {
        long dueNanos = nanosPerSample == 0 ? System.nanoTime() : startNanos + (long) ((double) sent * nanosPerSample);
        while (System.nanoTime() - dueNanos < 0) {
            LockSupport.parkNanos(dueNanos - System.nanoTime());
        }
        return dueNanos;
    }

    /** Throws if any batch was refused. */
    public void awaitAcknowledgements() {
        latest.orTimeout(10, TimeUnit.MINUTES).join();
        refused.getNow(false);
    }

    /** Throws unless the dataset has what has been published. */
    public void check(Dataset dataset) {
        fleet.checkReports(dataset, reports, Fleet.EXACT);
    }
}
