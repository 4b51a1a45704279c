package dev.orrery.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One reactive subscriber's share of frames. Its signals are serial, since all come on the client's thread. */
final class FrameFlow<T> implements Flow.Subscription {
    private final Flow.Subscriber<? super T> target;
    private final Function<Frame, T> copy;
    private final AtomicLong demand = new AtomicLong();
    /** Completes on cancellation, and fails on a request that breaks the rules. */
    private final CompletableFuture<@Nullable Void> stopped = new CompletableFuture<>();

    private volatile boolean cancelled;

    FrameFlow(Flow.Subscriber<? super T> target, Function<Frame, T> copy) {
        this.target = requireNonNull(target);
        this.copy = copy;
    }

    void start(Link link, Function<Predicate<Frame>, Subscriber> subscribe) {
        boolean started = link.execute(() -> {
            target.onSubscribe(this);
            Subscriber subscriber = subscribe.apply(this::offer);
            CompletableFuture.anyOf(stopped, subscriber.ended()).whenComplete((done, failure) -> {
                subscriber.close();
                if (!link.execute(() -> finish(failure))) {
                    finish(failure);
                }
            });
        });
        if (!started) {
            target.onSubscribe(this);
            finish(Endpoint.closed());
        }
    }

    private boolean offer(Frame frame) {
        if (demand.getAndUpdate(wanted -> Math.max(0, wanted - 1)) == 0) {
            return false;
        }
        target.onNext(requireNonNull(copy.apply(frame), "the copy of a frame"));
        return true;
    }

    private void finish(@Nullable Throwable failure) {
        if (cancelled) {
            return;
        }
        if (failure == null) {
            target.onComplete();
        } else {
            target.onError(
                    failure instanceof OrreryException ? failure : requireNonNullElse(failure.getCause(), failure));
        }
    }

    @Override
    public void request(long count) {
        if (count > 0) {
            demand.accumulateAndGet(count, (wanted, more) -> wanted + more < 0 ? Long.MAX_VALUE : wanted + more);
        } else {
            stopped.completeExceptionally(new IllegalArgumentException("a request must be above zero, not " + count));
        }
    }

    @Override
    public void cancel() {
        cancelled = true;
        stopped.complete(null);
    }
}
