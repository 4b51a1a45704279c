package dev.orrery.server.internal.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerExpectContinueHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** The listening socket and its event loops, on the system's native transport where there is one. */
public final class Listener implements AutoCloseable {
    /** A viewer with more than the upper mark waiting skips frames, until it is down to the lower. */
    private static final WriteBufferWaterMark WAITING_BYTES = new WriteBufferWaterMark(1 << 20, 4 << 20);

    private static final int LONGEST_REQUEST_LINE = 1 << 16;

    private final EventLoopGroup loops;
    private final ChannelGroup connections;
    private final Channel socket;

    public Listener(InetSocketAddress address, Services services) throws IOException {
        IoHandlerFactory io = Epoll.isAvailable()
                ? EpollIoHandler.newFactory()
                : KQueue.isAvailable() ? KQueueIoHandler.newFactory() : NioIoHandler.newFactory();
        loops = new MultiThreadIoEventLoopGroup(
                Runtime.getRuntime().availableProcessors(), new DefaultThreadFactory("orrery-io"), io);
        connections = new DefaultChannelGroup(loops.next());
        Routes routes = new Routes(services);
        ChannelFuture bound = new ServerBootstrap()
                .group(loops)
                .channel(
                        Epoll.isAvailable()
                                ? EpollServerSocketChannel.class
                                : KQueue.isAvailable() ? KQueueServerSocketChannel.class : NioServerSocketChannel.class)
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, WAITING_BYTES)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        connections.add(channel);
                        channel.pipeline()
                                .addLast(
                                        new HttpServerCodec(LONGEST_REQUEST_LINE, 1 << 14, 1 << 16),
                                        new HttpServerExpectContinueHandler(),
                                        new RequestHandler(
                                                routes,
                                                services,
                                                connections.size()
                                                        > services.limits().connections()));
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            stopLoops();
            // The native transports put the name of the system call in front.
            String cause = String.valueOf(bound.cause().getMessage()).replaceFirst("^.*: ", "");
            throw new IOException(
                    "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + cause,
                    bound.cause());
        }
        socket = bound.channel();
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) socket.localAddress();
    }

    /** Connections that are open go on. */
    public void stopAccepting() {
        socket.close().awaitUninterruptibly();
    }

    private void stopLoops() {
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    @Override
    public void close() {
        // Through their pipelines, so that websockets say why.
        connections.close().awaitUninterruptibly(1, TimeUnit.SECONDS);
        stopLoops();
    }
}
