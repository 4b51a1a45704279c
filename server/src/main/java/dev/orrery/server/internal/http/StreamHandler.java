package dev.orrery.server.internal.http;

import dev.orrery.proto.internal.Protocol;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerExpectContinueHandler;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * A websocket's framing, and its back-pressure: it stops reading while too many requests are unanswered, or while the
 * client is not taking its answers. On the event loop.
 */
final class StreamHandler extends SimpleChannelInboundHandler<WebSocketFrame> {
    private static final Logger LOG = LoggerFactory.getLogger(StreamHandler.class);
    private static final int MOST_UNANSWERED_BYTES = 4 << 20;
    /** What even the smallest request counts as, so that their number is bounded too. */
    private static final int LEAST_REQUEST_BYTES = 16 << 10;

    private static final int LINGER_SECONDS = 2;

    private final Session session;
    private final Limits limits;
    private long unansweredBytes;
    private boolean closing;

    private StreamHandler(Session session, Limits limits) {
        this.session = session;
        this.limits = limits;
    }

    static void upgrade(Exchange exchange, String dataset, Services services) {
        exchange.allowParameters();
        HttpRequest request = exchange.request();
        if (!request.headers().containsValue(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true)
                || !"13".equals(request.headers().get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
            FullHttpResponse problem = Exchange.problem(new Refused(
                    426, "this route is a websocket (version 13) with the subprotocol " + Protocol.SUBPROTOCOL));
            problem.headers()
                    .set(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET)
                    .set(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13");
            exchange.send(problem);
            return;
        }
        if (request.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL)
                && !request.headers()
                        .containsValue(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, Protocol.SUBPROTOCOL, false)) {
            throw Refused.badInput("this server speaks only the subprotocol " + Protocol.SUBPROTOCOL);
        }
        Channel channel = exchange.channel();
        Limits limits = services.limits();
        WebSocketDecoderConfig config = WebSocketDecoderConfig.newBuilder()
                .maxFramePayloadLength(limits.messageBytes())
                .closeOnProtocolViolation(false)
                .build();
        try {
            new WebSocketServerHandshaker13(request.uri(), Protocol.SUBPROTOCOL, config)
                    .handshake(
                            channel,
                            new DefaultFullHttpRequest(
                                    request.protocolVersion(),
                                    request.method(),
                                    request.uri(),
                                    Unpooled.EMPTY_BUFFER,
                                    request.headers(),
                                    EmptyHttpHeaders.INSTANCE));
        } catch (WebSocketHandshakeException e) {
            throw Refused.badInput(String.valueOf(e.getMessage()));
        }
        channel.pipeline().remove(HttpServerExpectContinueHandler.class);
        channel.pipeline().remove(RequestHandler.class);
        install(channel, new Session(channel, dataset, services.datasets(), services.broadcaster(), limits), limits);
    }

    static void install(Channel channel, Session session, Limits limits) {
        channel.pipeline()
                .addFirst(new Watchdog())
                .addLast(
                        new Farewell(),
                        new WebSocketFrameAggregator(limits.messageBytes()),
                        new StreamHandler(session, limits));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        if (frame instanceof PingWebSocketFrame) {
            context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
        } else if (frame instanceof CloseWebSocketFrame) {
            context.writeAndFlush(frame.retain()).addListener(ChannelFutureListener.CLOSE);
        } else if (frame instanceof BinaryWebSocketFrame) {
            int cost = Math.max(LEAST_REQUEST_BYTES, frame.content().readableBytes());
            countUnanswered(context, cost);
            session.receive(frame.content())
                    .whenCompleteAsync((answered, failure) -> countUnanswered(context, -cost), context.executor());
        } else if (!(frame instanceof PongWebSocketFrame)) {
            session.refuse(
                    0,
                    Refused.badInput("the message is text; each must be binary, and hold one orrery.v1.ClientMessage"));
        }
    }

    private void countUnanswered(ChannelHandlerContext context, int change) {
        unansweredBytes += change;
        context.channel()
                .config()
                .setAutoRead(closing
                        || (unansweredBytes < MOST_UNANSWERED_BYTES
                                && context.channel().isWritable()));
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        countUnanswered(context, 0);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        session.close();
    }

    /** The reason queues behind what the client has not read, so it gets as long again to come back for it. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof Watchdog.GaveUp gaveUp) {
            close(context, WebSocketCloseStatus.POLICY_VIOLATION, gaveUp.reason(), Watchdog.DEADLINE_SECONDS);
        } else {
            context.fireUserEventTriggered(event);
        }
    }

    /** After a fault in the framing there is no telling where the next message begins, so the connection ends. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        WebSocketCloseStatus status = cause instanceof CorruptedWebSocketFrameException corrupt
                ? corrupt.closeStatus()
                : cause instanceof TooLongFrameException ? WebSocketCloseStatus.MESSAGE_TOO_BIG : null;
        if (status == null) {
            LOG.atLevel(cause instanceof IOException ? Level.DEBUG : Level.WARN)
                    .setCause(cause)
                    .log("A websocket failed");
            context.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.INTERNAL_SERVER_ERROR));
            context.close();
            return;
        }
        String reason = status.equals(WebSocketCloseStatus.MESSAGE_TOO_BIG)
                ? Refused.overLimit("the size in bytes of the message", limits.messageBytes())
                        .detail()
                : String.valueOf(cause.getMessage());
        close(context, status, reason, LINGER_SECONDS);
    }

    private void close(ChannelHandlerContext context, WebSocketCloseStatus status, String reason, int lingerSeconds) {
        if (closing) {
            return;
        }
        closing = true;
        countUnanswered(context, 0);
        context.writeAndFlush(new CloseWebSocketFrame(status, reason.substring(0, Math.min(reason.length(), 120))));
        // Closing at once, with the rest of a message unread, would reset the connection before the reason is seen.
        context.pipeline().addFirst(new SimpleChannelInboundHandler<ByteBuf>() {
            @Override
            protected void channelRead0(ChannelHandlerContext discarding, ByteBuf ignored) {}
        });
        session.close();
        context.executor().schedule(() -> context.close(), lingerSeconds, TimeUnit.SECONDS);
    }
}
