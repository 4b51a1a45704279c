package dev.orrery.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import dev.orrery.proto.internal.Json;
import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.time.JulianDate;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.time.DateTimeException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One HTTP request, and its answer, which any thread may give. */
final class Exchange {
    private static final int LINGER_SECONDS = 2;

    private final Channel channel;
    private final HttpRequest request;
    private final AtomicBoolean begun = new AtomicBoolean();
    private volatile boolean answered;
    private volatile boolean keepAlive;
    private volatile @Nullable String allowedOrigin;

    Exchange(Channel channel, HttpRequest request) {
        this.channel = channel;
        this.request = request;
        this.keepAlive = HttpUtil.isKeepAlive(request);
    }

    Channel channel() {
        return channel;
    }

    HttpRequest request() {
        return request;
    }

    /** Whether the connection is ready for another request. */
    boolean hasMadeWay() {
        return answered && keepAlive;
    }

    void closeAfterwards() {
        keepAlive = false;
    }

    /** Browsers name the page behind a request, and a foreign one must not reach a local server unasked. */
    void checkOrigin(Set<String> allowed) {
        String origin = request.headers().get(HttpHeaderNames.ORIGIN);
        if (origin == null
                || origin.equalsIgnoreCase("http://" + request.headers().get(HttpHeaderNames.HOST))) {
            return;
        }
        if (!allowed.contains(origin) && !allowed.contains("*")) {
            throw new Refused(
                    403,
                    "pages from " + Text.quote(origin)
                            + " may not use this server; start it with --allow-origin to let them");
        }
        allowedOrigin = origin;
    }

    private QueryStringDecoder uri() {
        return new QueryStringDecoder(request.uri(), UTF_8, true, Integer.MAX_VALUE, true);
    }

    String rawPath() {
        return uri().rawPath();
    }

    Map<String, List<String>> parameters() {
        try {
            return uri().parameters();
        } catch (IllegalArgumentException e) {
            throw Refused.badInput("the query has a % that is not followed by two hexadecimal digits");
        }
    }

    /** A misspelt parameter would otherwise give a wrong answer in silence. */
    void allowParameters(String... names) {
        for (String given : parameters().keySet()) {
            if (!List.of(names).contains(given)) {
                throw Refused.badInput("there is no parameter " + Text.quote(given) + "; this route takes "
                        + (names.length == 0 ? "none" : String.join(", ", names)));
            }
        }
    }

    Optional<String> parameter(String name) {
        List<String> values = parameters().getOrDefault(name, List.of());
        if (values.size() > 1) {
            throw Refused.badInput("the parameter " + Text.quote(name) + " is given more than once");
        }
        return values.stream().findFirst();
    }

    Optional<JulianDate> timeParameter(String name) {
        try {
            // The plus of an offset that was not escaped arrives as a space.
            return parameter(name).map(text -> JulianDate.parse(text.contains("T") ? text.replace(' ', '+') : text));
        } catch (DateTimeException e) {
            throw Refused.badInput("the parameter " + name + ": " + Text.printable(String.valueOf(e.getMessage())));
        }
    }

    /** Answers with the message if the client asked for protobuf, and otherwise with the JSON. */
    void reply(Supplier<Message> message, Json.Content json) {
        if (request.headers().get(HttpHeaderNames.ACCEPT, "").contains(Protocol.PROTOBUF_MEDIA_TYPE)) {
            send(response(
                    HttpResponseStatus.OK,
                    Protocol.PROTOBUF_MEDIA_TYPE,
                    Unpooled.wrappedBuffer(message.get().toByteArray())));
        } else {
            reply(json);
        }
    }

    void reply(Json.Content json) {
        send(response(HttpResponseStatus.OK, "application/json", line(json)));
    }

    void replyEmpty() {
        send(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.NO_CONTENT));
    }

    /** Gives the answer once some work is done, or a problem document if either fails. */
    <T> void when(CompletableFuture<T> work, Executor executor, Consumer<T> answer) {
        work.thenAcceptAsync(answer, executor).exceptionally(failure -> {
            refuse(failure);
            return null;
        });
    }

    /** Goes on with the answer on another thread. */
    void on(Executor executor, Runnable answer) {
        when(CompletableFuture.completedFuture(true), executor, unused -> answer.run());
    }

    void refuse(Throwable failure) {
        send(problem(Refused.of(failure)));
    }

    static FullHttpResponse problem(Refused refused) {
        HttpResponseStatus status = HttpResponseStatus.valueOf(refused.status());
        return response(status, "application/problem+json", line(json -> {
            json.writeStartObject();
            json.writeStringField("title", status.reasonPhrase());
            json.writeNumberField("status", status.code());
            json.writeStringField("detail", refused.detail());
            json.writeEndObject();
        }));
    }

    private static ByteBuf line(Json.Content json) {
        return Unpooled.wrappedBuffer(Json.bytes(out -> {
            json.writeTo(out);
            out.writeRaw('\n');
        }));
    }

    private static FullHttpResponse response(HttpResponseStatus status, String type, ByteBuf content) {
        FullHttpResponse response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, content);
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, type)
                .setInt(HttpHeaderNames.CONTENT_LENGTH, content.readableBytes());
        return response;
    }

    /** If an answer has begun already, all that is left is to break it off. */
    void send(FullHttpResponse response) {
        if (begun.getAndSet(true)) {
            response.release();
            channel.close();
        } else {
            finish(withHeaders(response));
        }
    }

    /** Begins an answer whose body follows in parts, and ends with {@link #finishStream}. */
    void beginStream(String type) {
        begun.set(true);
        HttpResponse response = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
        response.headers().set(HttpHeaderNames.CONTENT_TYPE, type);
        HttpUtil.setTransferEncodingChunked(response, true);
        channel.write(withHeaders(response));
    }

    ChannelFuture sendPart(byte[] bytes) {
        return channel.writeAndFlush(new DefaultHttpContent(Unpooled.wrappedBuffer(bytes)));
    }

    void finishStream() {
        finish(LastHttpContent.EMPTY_LAST_CONTENT);
    }

    private HttpResponse withHeaders(HttpResponse response) {
        response.headers()
                .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                .set("x-content-type-options", "nosniff");
        if (allowedOrigin != null) {
            response.headers().set(HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, allowedOrigin);
        }
        HttpUtil.setKeepAlive(response.headers(), request.protocolVersion(), keepAlive);
        return response;
    }

    private void finish(HttpObject last) {
        answered = true;
        channel.writeAndFlush(last).addListener(sent -> {
            if (!keepAlive) {
                // Closing outright with a body still unread would reset the connection, and the answer with it.
                ((DuplexChannel) channel).shutdownOutput();
                channel.eventLoop().schedule(() -> channel.close(), LINGER_SECONDS, TimeUnit.SECONDS);
            }
        });
    }
}
