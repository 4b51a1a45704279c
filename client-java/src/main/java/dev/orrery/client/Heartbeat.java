package dev.orrery.client;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import java.io.IOException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Pings the server, and fails the connection once nothing has come for several beats. It stands first in the pipeline,
 * so that part of a long message counts. It counts beats and not time, so a listener that holds up the thread is not
 * mistaken for a silent server.
 */
final class Heartbeat extends ChannelInboundHandlerAdapter {
    static final int BEAT_SECONDS = 5;
    static final int MOST_SILENT_BEATS = 6;

    private @Nullable Future<?> beating;
    private int silentBeats;

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        beating = context.executor()
                .scheduleWithFixedDelay(() -> beat(context), BEAT_SECONDS, BEAT_SECONDS, TimeUnit.SECONDS);
    }

    private void beat(ChannelHandlerContext context) {
        if (++silentBeats > MOST_SILENT_BEATS) {
            context.fireExceptionCaught(
                    new IOException("it has been silent for " + BEAT_SECONDS * MOST_SILENT_BEATS + " s"));
        } else {
            context.channel().writeAndFlush(new PingWebSocketFrame());
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        silentBeats = 0;
        context.fireChannelRead(bytes);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        if (beating != null) {
            beating.cancel(false);
        }
    }
}
