package dev.orrery.client;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.ServerMessage;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** One websocket to a dataset, which matches answers to requests by id. Its state belongs to the client's thread. */
final class Connection extends SimpleChannelInboundHandler<WebSocketFrame> {
    /** Is given everything that comes with one id, until it is forgotten or the connection ends. */
    interface Listener {
        void receive(ServerMessage message);

        void fail(OrreryException cause);
    }

    private final Endpoint endpoint;
    private final Map<Long, Listener> listeners = new LinkedHashMap<>();
    /** Messages that wait for the handshake. Each has a caller that waits for its answer, and bounds it so. */
    private final List<byte[]> waiting = new ArrayList<>();

    private @Nullable Channel channel;
    private boolean open;
    private volatile @Nullable OrreryException failure;

    Connection(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    void open(String dataset) {
        WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
                .webSocketUri("ws://" + endpoint.server().getRawAuthority() + endpoint.path(dataset) + "/stream")
                .subprotocol(Protocol.SUBPROTOCOL)
                .generateOriginHeader(false)
                .maxFramePayloadLength(Endpoint.LARGEST_REPLY)
                .handleCloseFrames(false)
                .forceCloseTimeoutMillis(1000)
                .build();
        endpoint.connect(
                connected -> channel = connected,
                this::fail,
                new HttpObjectAggregator(1 << 16),
                new WebSocketClientProtocolHandler(config),
                new WebSocketFrameAggregator(Endpoint.LARGEST_REPLY),
                this);
    }

    boolean hasEnded() {
        return failure != null;
    }

    /** From any thread. Messages go out in the order of the calls, on whichever threads those were. With no listener, answers are ignored. */
    void send(ClientMessage message, @Nullable Listener listener) {
        byte[] bytes = message.toByteArray();
        try {
            endpoint.loop().execute(() -> {
                OrreryException cause = failure;
                if (cause != null) {
                    fail(listener, cause);
                    return;
                }
                listeners.compute(message.getId(), (id, earlier) -> listener);
                waiting.add(bytes);
                writeWaiting();
            });
        } catch (RejectedExecutionException e) {
            fail(listener, Endpoint.closed());
        }
    }

    /** Sends a request that has one answer. A refusal fails the future. */
    CompletableFuture<ServerMessage> request(ClientMessage message) {
        CompletableFuture<ServerMessage> answer = new CompletableFuture<>();
        send(message, new Listener() {
            @Override
            public void receive(ServerMessage reply) {
                forget(reply.getId());
                answer.complete(reply);
            }

            @Override
            public void fail(OrreryException cause) {
                answer.completeExceptionally(cause);
            }
        });
        return answer;
    }

    void forget(long id) {
        listeners.remove(id);
    }

    private void writeWaiting() {
        Channel socket = channel;
        if (open && socket != null) {
            waiting.forEach(bytes ->
                    socket.write(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(bytes)), socket.voidPromise()));
            waiting.clear();
            socket.flush();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == WebSocketClientProtocolHandler.ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
            open = true;
            writeWaiting();
        } else if (event == WebSocketClientProtocolHandler.ClientHandshakeStateEvent.HANDSHAKE_TIMEOUT) {
            fail(new OrreryException(endpoint.server() + " did not answer", null));
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame)
            throws InvalidProtocolBufferException {
        if (frame instanceof CloseWebSocketFrame close) {
            fail(new OrreryException(endpoint.server() + " closed the connection: " + close.reasonText(), null));
        } else if (frame instanceof BinaryWebSocketFrame) {
            ServerMessage message = ServerMessage.parseFrom(frame.content().nioBuffer());
            Listener listener = listeners.get(message.getId());
            if (message.hasRefusal()) {
                OrreryException refusal = new OrreryException(
                        message.getRefusal().getStatus(), message.getRefusal().getDetail());
                forget(message.getId());
                if (listener != null) {
                    listener.fail(refusal);
                } else if (message.getId() == 0) {
                    fail(refusal); // some request will never be answered, and there is no telling which
                }
            } else if (listener != null && message.getKindCase() != ServerMessage.KindCase.KIND_NOT_SET) {
                listener.receive(message);
            }
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        fail(endpoint.lost(null));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(
                cause instanceof WebSocketClientHandshakeException refused && refused.response() != null
                        ? HttpCall.refusal(endpoint, refused.response().status(), new byte[0])
                        : endpoint.lost(cause));
    }

    private static void fail(@Nullable Listener listener, OrreryException cause) {
        if (listener != null) {
            listener.fail(cause);
        }
    }

    /** Ends the connection, and everything that waits on it. */
    void fail(OrreryException cause) {
        if (failure != null) {
            return;
        }
        failure = cause;
        List<Listener> failed = List.copyOf(listeners.values());
        listeners.clear();
        waiting.clear();
        if (channel != null) {
            channel.close();
        }
        failed.forEach(listener -> listener.fail(cause));
    }
}
