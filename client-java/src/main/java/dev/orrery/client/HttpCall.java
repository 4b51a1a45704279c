package dev.orrery.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.orrery.proto.internal.Protocol;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.stream.ChunkedInput;
import io.netty.handler.stream.ChunkedWriteHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One HTTP request on a connection of its own. The reply's body goes to a sink as it arrives. */
final class HttpCall extends SimpleChannelInboundHandler<HttpObject> {
    private static final int LARGEST_PROBLEM = 1 << 16;

    private final Endpoint endpoint;
    private final OutputStream sink;
    private final ByteArrayOutputStream problem = new ByteArrayOutputStream();
    private final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private HttpResponseStatus status = HttpResponseStatus.OK;

    private HttpCall(Endpoint endpoint, OutputStream sink) {
        this.endpoint = endpoint;
        this.sink = sink;
    }

    /** Completes when the whole reply is in the sink, and fails with an {@link OrreryException} otherwise. */
    static CompletableFuture<?> send(Endpoint endpoint, HttpMethod method, String uri, OutputStream sink) {
        HttpCall call = new HttpCall(endpoint, sink);
        endpoint.connect(
                channel -> {
                    channel.write(call.request(method, uri));
                    channel.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT);
                },
                call.done::completeExceptionally,
                call);
        return call.done;
    }

    /** The same with a body. */
    static CompletableFuture<?> send(
            Endpoint endpoint, HttpMethod method, String uri, ChunkedInput<ByteBuf> body, OutputStream sink) {
        HttpCall call = new HttpCall(endpoint, sink);
        endpoint.connect(
                channel -> {
                    HttpRequest request = call.request(method, uri);
                    HttpUtil.setTransferEncodingChunked(request, true);
                    channel.write(request);
                    channel.writeAndFlush(new HttpChunkedInput(body)).addListener(sent -> {
                        if (!sent.isSuccess()) {
                            call.fail(channel, sent.cause());
                        }
                    });
                },
                call.done::completeExceptionally,
                new ChunkedWriteHandler(),
                call);
        return call.done;
    }

    private HttpRequest request(HttpMethod method, String uri) {
        HttpRequest request = new DefaultHttpRequest(HttpVersion.HTTP_1_1, method, uri);
        request.headers()
                .set(HttpHeaderNames.HOST, endpoint.server().getRawAuthority())
                .set(HttpHeaderNames.ACCEPT, Protocol.PROTOBUF_MEDIA_TYPE)
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
        return request;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
        if (message.decoderResult().isFailure()) {
            fail(
                    context.channel(),
                    new IOException(
                            "the reply is cut off, or is not HTTP",
                            message.decoderResult().cause()));
            return;
        }
        if (message instanceof HttpResponse response) {
            status = response.status();
        }
        boolean refused = status.code() / 100 != 2;
        if (message instanceof HttpContent part && (!refused || problem.size() < LARGEST_PROBLEM)) {
            try {
                part.content()
                        .readBytes(refused ? problem : sink, part.content().readableBytes());
            } catch (IOException e) {
                done.completeExceptionally(new OrreryException("cannot write the output: " + e.getMessage(), e));
                context.close();
            }
        }
        if (message instanceof LastHttpContent) {
            if (refused) {
                done.completeExceptionally(refusal(endpoint, status, problem.toByteArray()));
            }
            done.complete(true);
            context.close();
        }
    }

    /** Takes the {@code detail} of a problem document. */
    static OrreryException refusal(Endpoint endpoint, HttpResponseStatus status, byte[] body) {
        String plain = endpoint.server() + " answered " + status + "; is it an Orrery server?";
        try (JsonParser json = new JsonFactory().createParser(body)) {
            while (json.nextToken() != null) {
                if (json.currentToken() == JsonToken.VALUE_STRING && "detail".equals(json.currentName())) {
                    return new OrreryException(status.code(), json.getText());
                }
            }
        } catch (IOException notJson) {
            return new OrreryException(status.code(), plain);
        }
        return new OrreryException(status.code(), plain);
    }

    private void fail(Channel channel, @Nullable Throwable cause) {
        done.completeExceptionally(endpoint.lost(cause));
        channel.close();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        done.completeExceptionally(endpoint.lost(null));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(context.channel(), cause);
    }
}
