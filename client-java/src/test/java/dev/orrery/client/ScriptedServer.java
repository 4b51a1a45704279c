package dev.orrery.client;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.v1.Acknowledgement;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.Refusal;
import dev.orrery.proto.v1.ServerMessage;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A loopback websocket for the dataset "d" whose every answer the test gives. */
final class ScriptedServer implements AutoCloseable {
    record Request(Channel channel, ClientMessage message) {
        long sequence() {
            return message.getPublish().getSequence();
        }

        void acknowledge() {
            answer(ServerMessage.newBuilder().setAcknowledgement(Acknowledgement.getDefaultInstance()));
        }

        void refuse(int status) {
            answer(ServerMessage.newBuilder()
                    .setRefusal(Refusal.newBuilder().setStatus(status).setDetail("refused with " + status)));
        }

        void answer(ServerMessage.Builder answer) {
            channel.writeAndFlush(new BinaryWebSocketFrame(
                    Unpooled.wrappedBuffer(answer.setId(message.getId()).build().toByteArray())));
        }
    }

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
    private final Channel socket = new ServerBootstrap()
            .group(group)
            .channel(NioServerSocketChannel.class)
            .childHandler(new ChannelInitializer<>() {
                @Override
                protected void initChannel(Channel channel) {
                    channel.pipeline()
                            .addLast(
                                    new HttpServerCodec(),
                                    new HttpObjectAggregator(1 << 16),
                                    new WebSocketServerProtocolHandler("/v1/datasets/d/stream", Protocol.SUBPROTOCOL),
                                    new Reader());
                }
            })
            .bind("127.0.0.1", 0)
            .syncUninterruptibly()
            .channel();

    private final class Reader extends SimpleChannelInboundHandler<BinaryWebSocketFrame> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, BinaryWebSocketFrame frame)
                throws InvalidProtocolBufferException {
            requests.add(new Request(
                    context.channel(), ClientMessage.parseFrom(frame.content().nioBuffer())));
        }
    }

    String url() {
        return "http://127.0.0.1:" + ((InetSocketAddress) socket.localAddress()).getPort();
    }

    Request next() throws InterruptedException {
        return requests.take();
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
