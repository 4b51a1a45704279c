package dev.orrery.server.internal.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.util.ReferenceCountUtil;

/** Makes a close frame the last that a websocket sends, as RFC 6455 asks, whatever other threads still have on its way. */
final class Farewell extends ChannelOutboundHandlerAdapter {
    private boolean said;

    @Override
    public void write(ChannelHandlerContext context, Object frame, ChannelPromise promise) {
        if (said) {
            ReferenceCountUtil.release(frame);
            promise.trySuccess();
        } else {
            said = frame instanceof CloseWebSocketFrame;
            context.write(frame, promise);
        }
    }

    /** Every other ending has sent its own reason by now. */
    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        if (!said && context.channel().isActive()) {
            said = true;
            context.writeAndFlush(
                    new CloseWebSocketFrame(WebSocketCloseStatus.ENDPOINT_UNAVAILABLE, "the server is shutting down"));
        }
        context.close(promise);
    }
}
