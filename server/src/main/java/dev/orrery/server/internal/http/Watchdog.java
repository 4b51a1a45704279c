package dev.orrery.server.internal.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Pings a websocket's client, and gives up on one that takes nothing, or sends nothing, for too long. It stands first
 * in the pipeline, so that part of a long message counts. On the event loop.
 */
final class Watchdog extends ChannelInboundHandlerAdapter {
    static final int BEAT_SECONDS = 5;
    static final int DEADLINE_SECONDS = 30;

    /** The user event that says so. It is fired once. */
    record GaveUp(String reason) {}

    private @Nullable Future<?> beating;
    private int silentSeconds;
    private int stalledSeconds;
    private long backlogBytes;

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        beating = context.executor()
                .scheduleWithFixedDelay(() -> beat(context), BEAT_SECONDS, BEAT_SECONDS, TimeUnit.SECONDS);
    }

    private void beat(ChannelHandlerContext context) {
        Channel channel = context.channel();
        long backlog = channel.bytesBeforeWritable();
        stalledSeconds = channel.isWritable() || backlog < backlogBytes ? 0 : stalledSeconds + BEAT_SECONDS;
        backlogBytes = backlog;
        // While the server itself is not reading, silence proves nothing.
        silentSeconds = channel.config().isAutoRead() ? silentSeconds + BEAT_SECONDS : 0;
        if (stalledSeconds > DEADLINE_SECONDS) {
            giveUp(context, "the client has read nothing for " + DEADLINE_SECONDS + " s");
        } else if (silentSeconds > DEADLINE_SECONDS) {
            giveUp(context, "the client has not answered a ping for " + DEADLINE_SECONDS + " s");
        } else if (channel.isWritable()) {
            channel.writeAndFlush(new PingWebSocketFrame());
        }
    }

    private void giveUp(ChannelHandlerContext context, String reason) {
        context.fireUserEventTriggered(new GaveUp(reason));
        context.pipeline().remove(this);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        silentSeconds = 0;
        context.fireChannelRead(bytes);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        stalledSeconds = 0;
        context.fireChannelWritabilityChanged();
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        if (beating != null) {
            beating.cancel(false);
        }
    }
}
