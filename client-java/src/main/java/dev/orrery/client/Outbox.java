package dev.orrery.client;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_CONFLICT;
import static java.net.HttpURLConnection.HTTP_ENTITY_TOO_LARGE;

import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.ServerMessage;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A publisher's batches, from sending to their final answers. They are numbered, so that the server applies each once
 * however often it comes, and settled strictly in order. If the oldest has to go again, all go again behind it. On the
 * client's thread, unless a method says otherwise.
 */
final class Outbox {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

    private static final class Entry {
        final byte[] message;
        final Consumer<@Nullable OrreryException> settled;
        long sequence;
        boolean resent;

        /** Null while it is not on its way. */
        @Nullable
        CompletableFuture<ServerMessage> answer;

        Entry(byte[] message, Consumer<@Nullable OrreryException> settled) {
            this.message = message;
            this.settled = settled;
        }
    }

    private final Link link;
    private final String publisher = UUID.randomUUID().toString();
    /** Bounded by the {@link Batcher}. */
    private final Deque<Entry> entries = new ArrayDeque<>();

    private long lastSequence;
    /** The connection that the batches on their way went by. */
    private @Nullable Connection connection;

    private boolean waiting;
    /** The server could not read some message, and did not say which. Batches go singly until it shows. */
    private boolean probing;

    private @Nullable OrreryException obstacle;
    private boolean refusalLogged;

    Outbox(Link link) {
        this.link = link;
    }

    /** From any thread. {@code settled} is given null for an acknowledgement. */
    void add(Batch batch, Consumer<@Nullable OrreryException> settled) {
        Entry entry =
                new Entry(ClientMessage.newBuilder().setPublish(batch).build().toByteArray(), settled);
        boolean taken = link.execute(() -> {
            entry.sequence = ++lastSequence;
            entries.add(entry);
            if (!waiting && !probing) {
                send(entry);
            }
        });
        if (!taken) {
            settled.accept(Endpoint.closed());
        }
    }

    private void send(Entry entry) {
        // No batch may overtake, by a new connection, one that was lost with the old.
        if (connection == null || entry.equals(entries.peek())) {
            connection = link.connection();
        }
        long id = link.nextId();
        ClientMessage header = ClientMessage.newBuilder()
                .setId(id)
                .setPublish(Batch.newBuilder().setPublisher(publisher).setSequence(entry.sequence))
                .build();
        CompletableFuture<ServerMessage> answer = new CompletableFuture<>();
        entry.answer = answer;
        answer.whenComplete((reply, failure) -> link.execute(this::settle));
        connection.ask(id, answer, header.toByteArray(), entry.message);
    }

    private void settle() {
        for (Entry oldest = entries.peek();
                oldest != null && oldest.answer != null && oldest.answer.isDone();
                oldest = entries.peek()) {
            OrreryException failure = oldest.answer.handle(this::failureOf).join();
            if (failure != null && mustGoAgain(oldest, failure)) {
                goBack(failure);
                return;
            }
            entries.remove();
            note(failure);
            if (probing) {
                probing = failure == null && !entries.isEmpty();
                sendAgain();
            }
            oldest.settled.accept(failure);
        }
    }

    private @Nullable OrreryException failureOf(@Nullable ServerMessage reply, @Nullable Throwable failure) {
        if (reply != null) {
            reply.getAcknowledgement()
                    .getWarningsList()
                    .forEach(warning -> LOG.warn("{}: {}", link.dataset(), Text.printable(warning)));
        }
        return (OrreryException) failure;
    }

    private boolean mustGoAgain(Entry oldest, OrreryException failure) {
        if (failure.status() == HTTP_CONFLICT && oldest.resent) {
            // It was put off, and later batches got in first. Updates overwrite, so repeating those after it, under
            // new numbers, leaves what the right order would have left.
            entries.forEach(entry -> {
                entry.sequence = ++lastSequence;
                entry.resent = false;
                entry.answer = null;
            });
            return true;
        }
        boolean unreadable = connection != null
                && connection.endedWith(failure)
                && (failure.status() == HTTP_BAD_REQUEST || failure.status() == HTTP_ENTITY_TOO_LARGE);
        if (unreadable && !probing) {
            probing = true;
            return true;
        }
        return failure.isTemporary();
    }

    private void goBack(OrreryException cause) {
        if (obstacle == null) {
            LOG.warn("{}: keeping batches to send again: {}", link.dataset(), cause.getMessage());
        }
        obstacle = cause;
        for (Entry entry : entries) {
            entry.resent |= entry.answer != null;
            entry.answer = null;
        }
        waiting = true;
        link.retryLater(() -> {
            waiting = false;
            sendAgain();
        });
    }

    private void sendAgain() {
        entries.stream().limit(probing ? 1 : Long.MAX_VALUE).forEach(this::send);
    }

    /** A feed that ignores its futures must still hear of refusals, though not of each in a row. */
    private void note(@Nullable OrreryException refusal) {
        if (refusal != null && !refusalLogged) {
            LOG.warn("{}: a batch was refused: {}", link.dataset(), refusal.getMessage());
        } else if (refusal == null && obstacle != null) {
            LOG.info("{}: publishing again", link.dataset());
        }
        refusalLogged = refusal != null;
        obstacle = null;
        link.succeeded();
    }

    /** From any thread. Ends the connection when the last batch is settled, or when the time is up. */
    void closeAfter(CompletableFuture<?> last, Duration timeout) {
        link.execute(() -> {
            var timer = link.timer(timeout);
            last.whenComplete((done, failure) -> timer.cancel(false));
            // The timer is also cancelled when the client's thread ends, and must leave nobody waiting then.
            timer.addListener(ended -> abandon());
        });
    }

    private void abandon() {
        OrreryException cause = new OrreryException(
                "the publisher was closed before the server had answered"
                        + (obstacle == null ? "" : ": " + obstacle.getMessage()),
                obstacle);
        while (!entries.isEmpty()) {
            entries.remove().settled.accept(cause);
        }
        link.close();
    }
}
