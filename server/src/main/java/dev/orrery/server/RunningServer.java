package dev.orrery.server;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.disk.DataDirectory;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.http.Gate;
import dev.orrery.server.internal.http.Listener;
import dev.orrery.server.internal.http.MessageMemory;
import dev.orrery.server.internal.http.Services;
import dev.orrery.server.internal.http.Workloads;
import dev.orrery.server.internal.journal.Datasets;
import dev.orrery.server.internal.journal.Durability;
import dev.orrery.server.internal.source.feed.Feeds;
import dev.orrery.server.internal.stream.Broadcaster;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Makes a server's parts, joins and starts them, and stops them in the order that loses nothing. */
final class RunningServer implements AutoCloseable {
    private final @Nullable DataDirectory directory;
    private final @Nullable Disk disk;
    private final Datasets datasets;
    private final ExecutorService workers = pool("orrery-worker");
    private final ExecutorService importers = pool("orrery-importer");
    private final ExecutorService spooler =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("orrery-spooler", true));
    private final Feeds feeds;
    private final Listener listener;
    private final String url;
    private boolean closed;

    RunningServer(ServerSettings settings, @Nullable Path data) throws IOException {
        InetSocketAddress address = new InetSocketAddress(settings.host, settings.port);
        if (address.isUnresolved()) {
            throw new IOException("cannot listen on " + Text.quote(settings.host) + ": the host is unknown");
        }
        Gate gate = settings.access.open(address, settings.feeds);
        // A node always has a database, so one that is to keep nothing gets a folder that goes with it.
        directory =
                data != null ? DataDirectory.open(data) : settings.cluster != null ? DataDirectory.temporary() : null;
        Durability durability = directory == null ? null : settings.durability.apply(directory);
        disk = durability == null ? null : durability.disk();
        try {
            datasets = new Datasets(settings.limits, durability, settings.clock, settings::journal);
        } catch (UncheckedIOException e) {
            closeDisk();
            throw e.getCause();
        }
        feeds = new Feeds(settings.feeds, datasets::write, settings.limits, settings.clock);
        Services services = new Services(
                datasets,
                feeds,
                new Broadcaster(settings.limits, settings.clock),
                settings.limits,
                settings.clock,
                workers,
                importers,
                spooler,
                new Workloads(settings.limits),
                new MessageMemory(settings.limits),
                directory);
        try {
            listener = new Listener(address, gate, services);
        } catch (IOException e) {
            feeds.close();
            datasets.close();
            closeDisk();
            throw e;
        }
        boolean bareIpv6 = settings.host.contains(":") && !settings.host.startsWith("[");
        url = (gate.certificate() == null ? "http://" : "https://")
                + (bareIpv6 ? "[" + settings.host + "]" : settings.host) + ":"
                + listener.address().getPort();
        try {
            datasets.open();
            feeds.start();
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
        listener.started();
    }

    private static ExecutorService pool(String name) {
        return Executors.newFixedThreadPool(
                Math.max(2, Runtime.getRuntime().availableProcessors()), new DefaultThreadFactory(name, true));
    }

    private void closeDisk() {
        if (disk != null && directory != null) {
            disk.close();
            try {
                directory.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    CompletableFuture<?> checkpoint() {
        return datasets.saveAll();
    }

    String url() {
        return url;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            listener.stopAccepting();
            feeds.close();
            datasets.close();
            listener.close();
            workers.shutdownNow();
            importers.shutdownNow();
            spooler.shutdown();
            closeDisk();
        }
    }
}
