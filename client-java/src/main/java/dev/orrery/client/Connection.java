package dev.orrery.client;

import static java.net.HttpURLConnection.HTTP_ENTITY_TOO_LARGE;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.orrery.proto.internal.Protocol;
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
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One websocket to a dataset, which matches answers to requests by id. Its state belongs to the client's thread. */
final class Connection extends SimpleChannelInboundHandler<WebSocketFrame> {
    /** Is given everything that comes with one id, until it is forgotten or the connection ends. */
    interface Listener {
        void receive(ServerMessage message);

        /** Nothing more will come: the request was refused, or the connection {@linkplain #hasEnded has ended}. */
        void fail(OrreryException cause);
    }

    private final Endpoint endpoint;
    private final Map<Long, Listener> listeners = new LinkedHashMap<>();
    /** Messages that wait for the handshake. Each has a caller that waits for its answer, and bounds it so. */
    private final List<byte[][]> waiting = new ArrayList<>();

    private @Nullable Channel channel;
    private boolean open;
    private @Nullable OrreryException failure;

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
                this::connected,
                this::fail,
                new HttpObjectAggregator(1 << 16),
                new WebSocketClientProtocolHandler(config),
                new WebSocketFrameAggregator(Endpoint.LARGEST_REPLY),
                this);
    }

    private void connected(Channel socket) {
        channel = socket;
        if (hasEnded()) {
            socket.close();
        }
    }

    boolean hasEnded() {
        return failure != null;
    }

    /** Whether a request failed because the whole connection did, and not by a refusal of its own. */
    boolean endedWith(OrreryException cause) {
        return cause.equals(failure);
    }

    /**
     * Sends a {@code ClientMessage}, given as parts that protobuf merges. With no listener, answers are ignored. The
     * arrays are not copied.
     */
    void send(long id, @Nullable Listener listener, byte[]... parts) {
        if (failure == null) {
            listeners.compute(id, (unused, earlier) -> listener);
            waiting.add(parts);
            writeWaiting();
        } else if (listener != null) {
            listener.fail(failure);
        }
    }

    /** Sends a request that has one answer. */
    void ask(long id, CompletableFuture<ServerMessage> answer, byte[]... parts) {
        Listener once = new Listener() {
            @Override
            public void receive(ServerMessage reply) {
                forget(id);
                answer.complete(reply);
            }

            @Override
            public void fail(OrreryException cause) {
                answer.completeExceptionally(cause);
            }
        };
        send(id, once, parts);
    }

    private void forget(long id) {
        listeners.remove(id);
    }

    private void writeWaiting() {
        Channel socket = channel;
        if (open && socket != null) {
            List<byte[][]> messages = List.copyOf(waiting);
            waiting.clear();
            messages.forEach(parts ->
                    socket.write(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(parts)), socket.voidPromise()));
            socket.flush();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == WebSocketClientProtocolHandler.ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
            open = true;
            context.pipeline().addFirst(new Heartbeat());
            writeWaiting();
        } else if (event == WebSocketClientProtocolHandler.ClientHandshakeStateEvent.HANDSHAKE_TIMEOUT) {
            fail(new OrreryException(endpoint.server() + " did not answer", null));
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame)
            throws InvalidProtocolBufferException {
        if (frame instanceof CloseWebSocketFrame close) {
            fail(
                    close.statusCode() == WebSocketCloseStatus.MESSAGE_TOO_BIG.code()
                            ? new OrreryException(HTTP_ENTITY_TOO_LARGE, close.reasonText())
                            : new OrreryException(
                                    endpoint.server() + " closed the connection: " + close.reasonText(), null));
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
