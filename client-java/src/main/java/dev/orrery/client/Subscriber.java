package dev.orrery.client;

import dev.orrery.proto.internal.FrameDecoder;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.proto.v1.Unsubscribe;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running subscription. Safe for any thread. */
public final class Subscriber implements AutoCloseable {
    private final Connection connection;
    private final long id;
    private final Consumer<Frame> listener;
    private final Consumer<Subscriber> onEnd;
    private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
    /** Requests that are not yet acknowledged. Frames that arrive meanwhile belong to what was asked for before. */
    private final AtomicInteger unanswered = new AtomicInteger();

    private final FrameDecoder decoder = new FrameDecoder();
    private final Frame frame = new Frame(decoder);
    private final Connection.Listener receiver = new Connection.Listener() {
        @Override
        public void receive(ServerMessage message) {
            Subscriber.this.receive(message);
        }

        @Override
        public void fail(OrreryException cause) {
            end(cause);
        }
    };

    Subscriber(Connection connection, long id, Consumer<Frame> listener, Consumer<Subscriber> onEnd) {
        this.connection = connection;
        this.id = id;
        this.listener = listener;
        this.onEnd = onEnd;
    }

    /**
     * Changes the clock, rate, tolerance or filters: this is how to pause, seek or go back to live. No more frames of
     * the earlier subscription begin to be delivered, and the first of the new one {@linkplain Frame#isDiscontinuous is
     * discontinuous}. If the server refuses the change, the subscription ends.
     */
    public synchronized void change(Subscription subscription) {
        if (!ended.isDone()) {
            unanswered.incrementAndGet();
            connection.send(
                    ClientMessage.newBuilder()
                            .setId(id)
                            .setSubscribe(subscription.toWire())
                            .build(),
                    receiver);
        }
    }

    /** Completes when this is closed. Fails if the server refuses it, the connection is lost or the listener throws. */
    public CompletableFuture<@Nullable Void> ended() {
        return ended.copy();
    }

    private void receive(ServerMessage message) {
        if (message.hasAcknowledgement()) {
            unanswered.decrementAndGet();
        } else if (message.hasFrame() && unanswered.get() == 0 && !ended.isDone()) {
            try {
                if (decoder.apply(message.getFrame())) {
                    listener.accept(frame);
                    decoder.clearChanges();
                }
            } catch (RuntimeException | AssertionError e) {
                end(e);
            }
        }
    }

    @Override
    public void close() {
        end(null);
    }

    private synchronized void end(@Nullable Throwable cause) {
        if (cause == null ? ended.complete(null) : ended.completeExceptionally(cause)) {
            onEnd.accept(this);
            connection.send(
                    ClientMessage.newBuilder()
                            .setId(id)
                            .setUnsubscribe(Unsubscribe.getDefaultInstance())
                            .build(),
                    null);
        }
    }
}
