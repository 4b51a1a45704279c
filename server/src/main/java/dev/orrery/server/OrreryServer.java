package dev.orrery.server;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.http.Listener;
import dev.orrery.server.internal.http.Services;
import dev.orrery.server.internal.store.Datasets;
import dev.orrery.server.internal.stream.Broadcaster;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A running server, which keeps its data in memory.
 *
 * <pre>{@code
 * try (OrreryServer server = OrreryServer.builder().port(0).startInMemory()) {
 *     System.out.println(server.url());
 * }
 * }</pre>
 */
public final class OrreryServer implements AutoCloseable {
    private final Datasets datasets;
    private final ExecutorService workers = Executors.newFixedThreadPool(
            Math.max(2, Runtime.getRuntime().availableProcessors()), new DefaultThreadFactory("orrery-worker", true));
    private final ExecutorService disk =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("orrery-disk", true));
    private final Listener listener;
    private final String url;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** The settings of a server that has not started yet. */
    public static final class Builder {
        private String host = "127.0.0.1";
        private int port = 7400;
        private InstantSource clock = InstantSource.system();
        private Limits limits = Limits.DEFAULT;
        private final Set<String> allowedOrigins = new HashSet<>();

        private Builder() {}

        /** The address to listen on; 127.0.0.1 unless changed. */
        public Builder host(String newHost) {
            host = newHost;
            return this;
        }

        /** 7400 unless changed. Zero picks a free one. */
        public Builder port(int newPort) {
            if (newPort < 0 || newPort > 0xFFFF) {
                throw new IllegalArgumentException("a port is from 0 to 65535, not " + newPort);
            }
            port = newPort;
            return this;
        }

        /** What "now" is, for live subscriptions and for states with no time. */
        public Builder clock(InstantSource newClock) {
            clock = newClock;
            return this;
        }

        /** Lets web pages from an origin such as {@code http://localhost:8080} use the server. {@code *} lets any. */
        public Builder allowOrigin(String origin) {
            allowedOrigins.add(origin.replaceFirst("/$", ""));
            return this;
        }

        Builder limits(Limits newLimits) {
            limits = newLimits;
            return this;
        }

        /**
         * Starts a server whose data is gone when it stops.
         *
         * @throws IOException if it cannot listen, with a message of one line
         */
        public OrreryServer startInMemory() throws IOException {
            return new OrreryServer(this);
        }
    }

    private OrreryServer(Builder settings) throws IOException {
        InetSocketAddress address = new InetSocketAddress(settings.host, settings.port);
        if (address.isUnresolved()) {
            throw new IOException("cannot listen on " + Text.quote(settings.host) + ": the host is unknown");
        }
        datasets = new Datasets(settings.limits);
        try {
            listener = new Listener(
                    address,
                    new Services(
                            datasets,
                            new Broadcaster(settings.limits, settings.clock),
                            settings.limits,
                            settings.clock,
                            workers,
                            disk,
                            Set.copyOf(settings.allowedOrigins)));
        } catch (IOException e) {
            datasets.close();
            throw e;
        }
        boolean bareIpv6 = settings.host.contains(":") && !settings.host.startsWith("[");
        url = "http://" + (bareIpv6 ? "[" + settings.host + "]" : settings.host) + ":"
                + listener.address().getPort();
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Such as {@code http://127.0.0.1:7400}, with the port that it really has. */
    public String url() {
        return url;
    }

    /** Finishes the writes that have been taken, tells subscribers, and ends all connections and threads. */
    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            listener.stopAccepting();
            datasets.close();
            listener.close();
            workers.shutdownNow();
            disk.shutdown();
        }
    }
}
