package dev.orrery.load;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.FrameUpdate;
import dev.orrery.proto.v1.Keyframe;
import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.proto.v1.Subscribe;
import dev.orrery.time.JulianDate;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler.ClientHandshakeStateEvent;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** A viewer that reads only the head of each frame, so that a thousand cost the harness little. On its event loop. */
final class CountingViewer extends SimpleChannelInboundHandler<BinaryWebSocketFrame> {
    /** Completes with its keyframe. */
    final CompletableFuture<Boolean> joined = new CompletableFuture<>();

    final CompletableFuture<Boolean> failed = new CompletableFuture<>();
    private final Subscribe request;
    /** For each frame, the wall clock on its arrival less its own time. */
    private final LongStream.Builder agesNanos = LongStream.builder();

    boolean counting;
    long frames;
    long bytes;
    long skipped;

    CountingViewer(Subscribe request) {
        this.request = request;
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
            byte[] message = ClientMessage.newBuilder()
                    .setId(1)
                    .setSubscribe(request)
                    .build()
                    .toByteArray();
            context.writeAndFlush(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(message)));
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, BinaryWebSocketFrame message) throws IOException {
        bytes += counting ? message.content().readableBytes() : 0;
        CodedInputStream in = CodedInputStream.newInstance(message.content().nioBuffer());
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            switch (WireFormat.getTagFieldNumber(tag)) {
                case ServerMessage.FRAME_FIELD_NUMBER -> {
                    in.pushLimit(in.readRawVarint32());
                    readHead(in);
                    return;
                }
                case ServerMessage.REFUSAL_FIELD_NUMBER ->
                    throw new IOException(
                            ServerMessage.parseFrom(message.content().nioBuffer())
                                    .getRefusal()
                                    .getDetail());
                default -> in.skipField(tag);
            }
        }
    }

    private void readHead(CodedInputStream in) throws IOException {
        long time = 0;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            switch (WireFormat.getTagFieldNumber(tag)) {
                case FrameUpdate.TIME_FIELD_NUMBER -> time = in.readSFixed64();
                case FrameUpdate.KEYFRAME_FIELD_NUMBER -> {
                    Keyframe keyframe = Keyframe.parseFrom(in.readBytes());
                    skipped += counting && keyframe.getFirst() ? 1 : 0;
                    if (keyframe.getLast()) {
                        joined.complete(true);
                    }
                    return;
                }
                case FrameUpdate.STEPS_FIELD_NUMBER -> {
                    if (counting) {
                        frames++;
                        skipped += in.readUInt32() - 1;
                        agesNanos.add(JulianDate.now().toTaiNanos() - time);
                    }
                    return;
                }
                default -> in.skipField(tag);
            }
        }
    }

    /** From tick to arrival. When a replay's ticks were due is not known, so its quickest frame counts as zero. Call it once. */
    DoubleStream latenciesInMilliseconds() {
        long[] ages = agesNanos.build().toArray();
        long due = request.hasReplay() ? Arrays.stream(ages).min().orElse(0) : LiveFeed.DELAY.toNanos();
        return Arrays.stream(ages).mapToDouble(age -> (age - due) / 1e6);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        failed.completeExceptionally(new IOException("the server closed a viewer's connection"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        failed.completeExceptionally(cause);
    }
}
