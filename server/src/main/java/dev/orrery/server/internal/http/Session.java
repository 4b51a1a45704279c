package dev.orrery.server.internal.http;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.orrery.event.Registration;
import dev.orrery.proto.v1.Acknowledgement;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.Refusal;
import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.proto.v1.Subscribe;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.journal.Datasets;
import dev.orrery.server.internal.stream.Broadcaster;
import dev.orrery.server.internal.stream.Outlet;
import dev.orrery.server.internal.stream.Tracks;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.util.concurrent.EventExecutor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The requests and subscriptions of one websocket. Requests arrive on the event loop, and are answered from the dataset's thread. */
final class Session implements Outlet {
    private final Channel channel;
    private final String dataset;
    private final Datasets datasets;
    private final Broadcaster broadcaster;
    private final Limits limits;
    private final EventExecutor thread;
    /** Belongs to the dataset's thread. */
    private final Map<Long, Registration> subscriptions = new HashMap<>();

    /** Completes when the requests so far are answered. A read waits for it, since writes wait for the disk. On the event loop. */
    private CompletableFuture<?> earlier = CompletableFuture.completedFuture(true);

    Session(Channel channel, String dataset, Datasets datasets, Broadcaster broadcaster, Limits limits) {
        this.channel = channel;
        this.dataset = dataset;
        this.datasets = datasets;
        this.broadcaster = broadcaster;
        this.limits = limits;
        this.thread = datasets.threadOf(dataset);
    }

    /** Completes when the message has been answered. The buffer is not kept. */
    CompletableFuture<?> receive(ByteBuf bytes) {
        long id = 0;
        CompletableFuture<?> answered;
        try {
            ClientMessage message = ClientMessage.parseFrom(bytes.nioBuffer());
            id = message.getId();
            answered = handle(message);
            earlier = CompletableFuture.allOf(earlier, answered).exceptionally(refused -> null);
        } catch (InvalidProtocolBufferException e) {
            answered = CompletableFuture.failedFuture(Refused.badInput("the message of " + bytes.readableBytes()
                    + " bytes is cut off or malformed, and is not an orrery.v1.ClientMessage: " + e.getMessage()));
        } catch (RuntimeException e) {
            answered = CompletableFuture.failedFuture(e);
        }
        long request = id;
        return answered.whenComplete((done, failure) -> {
            if (failure != null) {
                refuse(request, Refused.of(failure));
            }
        });
    }

    private CompletableFuture<?> handle(ClientMessage message) {
        long id = message.getId();
        return switch (message.getKindCase()) {
            case PUBLISH ->
                datasets.write(dataset, message.getPublish()).thenAccept(warnings -> acknowledge(id, warnings));
            case SUBSCRIBE -> earlier.thenRunAsync(() -> subscribe(id, message.getSubscribe()), thread);
            case UNSUBSCRIBE -> earlier.thenRunAsync(() -> replace(id, null), thread);
            case TRACK ->
                earlier.thenCompose(done -> datasets.read(dataset, found -> Tracks.sample(found, message.getTrack())))
                        .thenAccept(track ->
                                send(ServerMessage.newBuilder().setId(id).setTrack(track)));
            case KIND_NOT_SET ->
                throw Refused.badInput("the message asks for nothing, or for something that this server does not know");
        };
    }

    private void subscribe(long id, Subscribe request) {
        if (!subscriptions.containsKey(id) && subscriptions.size() >= limits.subscriptions()) {
            throw Refused.overLimit("the number of subscriptions on one connection", limits.subscriptions());
        }
        replace(id, broadcaster.subscribe(datasets.require(dataset), thread, request, this, id));
    }

    /** Frames are written from this thread too, so the acknowledgement falls exactly between the old and the new. */
    private void replace(long id, @Nullable Registration subscription) {
        Registration earlier = subscription == null ? subscriptions.remove(id) : subscriptions.put(id, subscription);
        if (earlier != null) {
            earlier.close();
        }
        acknowledge(id, List.of());
    }

    private void acknowledge(long id, List<String> warnings) {
        send(ServerMessage.newBuilder()
                .setId(id)
                .setAcknowledgement(Acknowledgement.newBuilder().addAllWarnings(warnings)));
    }

    void refuse(long id, Refused reason) {
        send(ServerMessage.newBuilder()
                .setId(id)
                .setRefusal(Refusal.newBuilder().setStatus(reason.status()).setDetail(reason.detail())));
    }

    private void send(ServerMessage.Builder message) {
        channel.writeAndFlush(
                new BinaryWebSocketFrame(Unpooled.wrappedBuffer(message.build().toByteArray())));
    }

    @Override
    public boolean isWritable() {
        return channel.isWritable();
    }

    /** Protobuf messages merge when they are joined, so the id goes in front of bytes that all viewers share. */
    @Override
    public void send(long subscription, ByteBuf message) {
        byte[] id = ServerMessage.newBuilder().setId(subscription).build().toByteArray();
        ByteBuf whole = channel.alloc()
                .compositeDirectBuffer(2)
                .addComponents(
                        true, channel.alloc().directBuffer(id.length).writeBytes(id), message.retainedDuplicate());
        channel.writeAndFlush(new BinaryWebSocketFrame(whole));
    }

    @Override
    public void ended(long subscription, Refused reason) {
        subscriptions.remove(subscription);
        refuse(subscription, reason);
    }

    void close() {
        earlier.thenRunAsync(
                () -> {
                    subscriptions.values().forEach(Registration::close);
                    subscriptions.clear();
                },
                thread);
    }
}
