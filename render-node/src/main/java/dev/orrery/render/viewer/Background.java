package dev.orrery.render.viewer;

import dev.orrery.render.internal.DaemonThreads;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Does slow work off the viewer's thread. Each slot has one job at a time, which bounds the threads. */
final class Background implements AutoCloseable {
    private static final long LONGEST_REST_NANOS = 5_000_000_000L;

    /** At most one for each slot. Each returns whether the panels should be drawn again. */
    private final Queue<BooleanSupplier> results = new ConcurrentLinkedQueue<>();

    private final Runnable wake;
    private final ExecutorService threads =
            Executors.newCachedThreadPool(DaemonThreads.named("orrery-viewer-background"));

    Background(Runnable wake) {
        this.wake = wake;
    }

    Slot slot(double leastRestSeconds) {
        return new Slot(leastRestSeconds, true);
    }

    /** For results that are no reason to draw. */
    Slot quietSlot(double leastRestSeconds) {
        return new Slot(leastRestSeconds, false);
    }

    /** Hands over the results that have come, on the viewer's thread. Returns whether any is a reason to draw. */
    boolean deliver() {
        boolean visible = false;
        for (BooleanSupplier result = results.poll(); result != null; result = results.poll()) {
            visible |= result.getAsBoolean();
        }
        return visible;
    }

    /** One kind of job. After each it rests, for a least time and for several times as long as the job took. */
    final class Slot {
        private final long leastRestNanos;
        private final boolean visible;
        private boolean busy;
        private long restedNanos = System.nanoTime();

        Slot(double leastRestSeconds, boolean visible) {
            this.visible = visible;
            leastRestNanos = (long) (1e9 * leastRestSeconds);
        }

        boolean isFree() {
            return !busy;
        }

        boolean isRested() {
            return !busy && System.nanoTime() - restedNanos >= 0;
        }

        /** The slot must be free. Both consumers run on the viewer's thread. */
        <T> void start(Supplier<T> job, Consumer<T> onResult, Consumer<Throwable> onFailure) {
            busy = true;
            long startNanos = System.nanoTime();
            CompletableFuture.supplyAsync(job, threads).whenComplete((result, failure) -> {
                long endNanos = System.nanoTime();
                results.add(() -> {
                    busy = false;
                    restedNanos = endNanos
                            + Math.max(leastRestNanos, Math.min(4 * (endNanos - startNanos), LONGEST_REST_NANOS));
                    if (failure == null) {
                        onResult.accept(result);
                    } else {
                        onFailure.accept(causeOf(failure));
                    }
                    return visible;
                });
                wake.run();
            });
        }
    }

    /** Gives jobs under way a moment to end, so that a screenshot is not left half written. */
    @Override
    public void close() {
        threads.shutdown();
        try {
            threads.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }
}
