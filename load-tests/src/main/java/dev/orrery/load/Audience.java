package dev.orrery.load;

import dev.orrery.client.OrreryClient;
import dev.orrery.client.Subscription;
import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.LiveClock;
import dev.orrery.proto.v1.Subscribe;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;

/** The viewers of one dataset: many that count frames, each on a socket of its own, and a few that check them. */
final class Audience implements AutoCloseable {
    static final int WARM_UP_SECONDS = 5;
    static final int CHECKING_VIEWERS = 10;

    /** Of the counting viewers, but for {@code positionsChecked}. */
    record Tally(
            long frames,
            long bytes,
            long skipped,
            double p99Milliseconds,
            double serverCpuSeconds,
            long positionsChecked) {}

    private final ServerProcess server;
    private final String dataset;
    private final OrreryClient client;
    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final List<CountingViewer> viewers = new ArrayList<>();
    private final List<CompletableFuture<?>> failures = new ArrayList<>();
    private final LongAdder checked = new LongAdder();

    Audience(ServerProcess server, String dataset) {
        this.server = server;
        this.dataset = dataset;
        this.client = OrreryClient.connect(server.url());
    }

    static Subscribe.Builder live() {
        return Subscribe.newBuilder().setLive(LiveClock.newBuilder().setDelay(Wire.seconds(LiveFeed.DELAY)));
    }

    void addCounting(Subscribe.Builder request) {
        CountingViewer viewer = new CountingViewer(request.build());
        URI uri = URI.create(server.url().replace("http:", "ws:") + Protocol.DATASETS_PATH + "/" + dataset + "/stream");
        WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
                .webSocketUri(uri)
                .subprotocol(Protocol.SUBPROTOCOL)
                .generateOriginHeader(false)
                .handshakeTimeoutMillis(60_000)
                .maxFramePayloadLength(1 << 28)
                .build();
        new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(new HttpClientCodec(), new HttpObjectAggregator(1 << 16))
                                .addLast(new WebSocketClientProtocolHandler(config), viewer);
                    }
                })
                .connect(uri.getHost(), uri.getPort())
                .syncUninterruptibly();
        viewers.add(viewer);
        failures.add(viewer.failed);
    }

    void addChecking(Subscription subscription, Function<LongAdder, FrameCheck> check) {
        failures.add(client.dataset(dataset)
                .subscribe(subscription, check.apply(checked))
                .ended());
    }

    /** Waits until all have joined and the server has warmed up, and then counts. Throws if a viewer fails. */
    Tally measure(int seconds) {
        CompletableFuture<?> failure = CompletableFuture.anyOf(failures.toArray(new CompletableFuture<?>[0]));
        CompletableFuture<?> joined = CompletableFuture.allOf(
                viewers.stream().map(viewer -> viewer.joined).toArray(CompletableFuture<?>[]::new));
        CompletableFuture.anyOf(joined, failure).orTimeout(60, TimeUnit.SECONDS).join();
        pass(WARM_UP_SECONDS, failure);
        setCounting(true);
        double cpuBefore = server.cpuSeconds();
        pass(seconds, failure);
        setCounting(false);
        double cpuSeconds = server.cpuSeconds() - cpuBefore;
        double[] latencies = viewers.stream()
                .flatMapToDouble(CountingViewer::latenciesInMilliseconds)
                .sorted()
                .toArray();
        if (latencies.length == 0 || checked.sum() == 0) {
            throw new IllegalStateException("no frame arrived, or no position was checked, in " + seconds + " s");
        }
        return new Tally(
                viewers.stream().mapToLong(viewer -> viewer.frames).sum(),
                viewers.stream().mapToLong(viewer -> viewer.bytes).sum(),
                viewers.stream().mapToLong(viewer -> viewer.skipped).sum(),
                latencies[(int) (0.99 * latencies.length)],
                Math.max(0.01, cpuSeconds),
                checked.sum());
    }

    private static void pass(int seconds, CompletableFuture<?> failure) {
        failure.thenApply(ended -> true)
                .completeOnTimeout(false, seconds, TimeUnit.SECONDS)
                .join();
    }

    private void setCounting(boolean counting) {
        loop.submit(() -> viewers.forEach(viewer -> viewer.counting = counting)).syncUninterruptibly();
    }

    @Override
    public void close() {
        client.close();
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
