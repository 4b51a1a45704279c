package dev.orrery.client;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.internal.Text;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A server's address, and the one thread on which connections to it run. */
record Endpoint(URI server, EventLoop loop) {
    /** Replies grow with the dataset, so this is only a guard against a peer that is not Orrery. */
    static final int LARGEST_REPLY = 1 << 30;

    static URI parse(String url) {
        try {
            URI uri = new URI(url.replaceAll("/+$", ""));
            if ("http".equalsIgnoreCase(uri.getScheme())
                    && uri.getHost() != null
                    && uri.getPort() <= 0xFFFF
                    && uri.getRawQuery() == null
                    && uri.getRawFragment() == null
                    && uri.getRawUserInfo() == null) {
                return uri;
            }
        } catch (URISyntaxException e) {
            throw notAServer(url, e);
        }
        throw notAServer(url, null);
    }

    private static IllegalArgumentException notAServer(String url, @Nullable Throwable cause) {
        return new IllegalArgumentException(
                Text.quote(url) + " is not a server's URL such as http://localhost:7400", cause);
    }

    /** The path of a dataset, below any path that the server's URL has. */
    String path(String dataset) {
        return server.getRawPath() + Protocol.DATASETS_PATH + "/" + dataset;
    }

    /** Opens an HTTP connection with these handlers after the codec. A failure goes to {@code failed}. */
    void connect(Consumer<Channel> connected, Consumer<OrreryException> failed, ChannelHandler... handlers) {
        if (loop.isShuttingDown()) {
            failed.accept(closed());
            return;
        }
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 10_000)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(new HttpClientCodec()).addLast(handlers);
                    }
                })
                .connect(server.getHost(), server.getPort() < 0 ? 80 : server.getPort());
        attempt.addListener(done -> {
            if (done.isSuccess()) {
                connected.accept(attempt.channel());
            } else {
                failed.accept(
                        new OrreryException("cannot reach " + server + ": " + reason(done.cause()), done.cause()));
            }
        });
    }

    /** Makes a call, and waits for it. */
    void await(Supplier<CompletableFuture<?>> call) {
        if (loop.inEventLoop()) {
            throw new IllegalStateException(
                    "a listener must not wait for the server, since it runs on the thread that talks to it");
        }
        try {
            call.get().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof OrreryException refusal ? refusal : e;
        }
    }

    static OrreryException closed() {
        return new OrreryException("the client is closed", null);
    }

    OrreryException lost(@Nullable Throwable cause) {
        return new OrreryException(
                "lost the connection to " + server + (cause == null ? "" : ": " + reason(cause)), cause);
    }

    private static String reason(Throwable cause) {
        if (cause instanceof UnknownHostException) {
            return "the host is unknown";
        }
        // Netty appends the address, which the message has already.
        return requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName())
                .replaceFirst(": \\S*/\\S+:\\d+$", "");
    }
}
