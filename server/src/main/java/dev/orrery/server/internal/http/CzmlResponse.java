package dev.orrery.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.entity.Entity;
import dev.orrery.event.Registration;
import dev.orrery.proto.internal.Json;
import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.czml.CzmlWriter;
import dev.orrery.server.internal.store.Dataset;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.util.concurrent.EventExecutor;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Sends a dataset as CZML: as one document, or as server-sent events that go on with each later change. History goes a
 * page at a time, each when the last has left, so a slow reader costs one page. All on the dataset's thread.
 */
final class CzmlResponse {
    private static final int PAGE_BYTES = 256 << 10;
    /** A reader whose changes pile up beyond this is cut off. An event source then reconnects, and starts afresh. */
    private static final int MOST_WAITING_BYTES = 16 << 20;

    private static final int KEEP_ALIVE_SECONDS = 15;

    private final Exchange exchange;
    private final Dataset dataset;
    private final EventExecutor thread;
    private final boolean events;
    private final AtomicLong unsentChanges = new AtomicLong();
    private ByteArrayOutputStream text = new ByteArrayOutputStream();
    private int nextSlot;
    private boolean broken;

    private CzmlResponse(Exchange exchange, Dataset dataset, EventExecutor thread, boolean events) {
        this.exchange = exchange;
        this.dataset = dataset;
        this.thread = thread;
        this.events = events;
    }

    static void export(Exchange exchange, String name, Services services) {
        exchange.allowParameters("format");
        String format = exchange.parameter("format").orElse("czml");
        if (!format.equals("czml")) {
            throw Refused.badInput("the format of an export is czml, not " + Text.quote(format));
        }
        start(exchange, name, services, false);
    }

    static void events(Exchange exchange, String name, Services services) {
        exchange.allowParameters();
        start(exchange, name, services, true);
    }

    private static void start(Exchange exchange, String name, Services services, boolean events) {
        EventExecutor thread = services.datasets().threadOf(name);
        exchange.when(
                CompletableFuture.completedFuture(name),
                thread,
                unused -> new CzmlResponse(exchange, services.datasets().require(name), thread, events).begin());
    }

    private void begin() {
        exchange.beginStream(events ? "text/event-stream" : "application/json");
        append(events ? "event: czml\ndata: " : "[", CzmlWriter.document(dataset.documentName(), dataset.clock()));
        if (events) {
            Registration changes = dataset.listen(new CzmlChanges(dataset, this));
            // Comments keep proxies from closing a quiet stream, and find a reader that has gone.
            ScheduledFuture<?> comments = thread.scheduleAtFixedRate(
                    () -> {
                        text.writeBytes(":\n\n".getBytes(UTF_8));
                        sendChanges();
                    },
                    KEEP_ALIVE_SECONDS,
                    KEEP_ALIVE_SECONDS,
                    TimeUnit.SECONDS);
            exchange.channel().closeFuture().addListener(closed -> {
                changes.close();
                comments.cancel(false);
            });
        }
        sendPage();
    }

    private void sendPage() {
        for (; nextSlot < dataset.slotCount() && text.size() < PAGE_BYTES; nextSlot++) {
            Entity entity = dataset.entity(nextSlot);
            if (entity != null) {
                append(CzmlWriter.entity(entity));
            }
        }
        if (nextSlot < dataset.slotCount()) {
            send().addListener(sent -> {
                if (sent.isSuccess()) {
                    exchange.when(CompletableFuture.completedFuture(this), thread, CzmlResponse::sendPage);
                }
            });
            return;
        }
        nextSlot = Integer.MAX_VALUE;
        text.writeBytes((events ? "" : "\n]\n").getBytes(UTF_8));
        send();
        if (!events) {
            exchange.finishStream();
        }
    }

    /** Changes to any other entity need no packet, since its history is still to come. */
    boolean hasSent(int slot) {
        return slot < nextSlot && !broken;
    }

    void change(Json.Content packet) {
        append(packet);
        if (unsentChanges.get() + text.size() > MOST_WAITING_BYTES) {
            breakOff();
        }
    }

    void sendChanges() {
        int size = text.size();
        if (size > 0 && !broken) {
            unsentChanges.addAndGet(size);
            send().addListener(sent -> unsentChanges.addAndGet(-size));
        }
    }

    void breakOff() {
        broken = true;
        exchange.channel().close();
    }

    private void append(Json.Content packet) {
        append(events ? "event: czml\ndata: " : ",\n", packet);
    }

    private void append(String before, Json.Content packet) {
        text.writeBytes(before.getBytes(UTF_8));
        text.writeBytes(Json.bytes(packet));
        text.writeBytes((events ? "\n\n" : "").getBytes(UTF_8));
    }

    private ChannelFuture send() {
        ByteBuf bytes = Unpooled.wrappedBuffer(text.toByteArray());
        text = new ByteArrayOutputStream();
        return exchange.channel().writeAndFlush(new DefaultHttpContent(bytes));
    }
}
