package dev.orrery.cli;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.server.OrreryServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code orrery serve}. */
@Command(
        name = "serve",
        description = "Runs a server until it is stopped.",
        footer = {"", "Example: orrery serve --data /var/lib/orrery"})
final class ServeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "The address to listen on (default: ${DEFAULT-VALUE}). There is no access control.")
    private String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The port (default: ${DEFAULT-VALUE}). 0 picks a free one.")
    private int port = 7400;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder to keep the data in (default: orrery-data).")
    private @Nullable Path data;

    @Option(names = "--memory", description = "Keep the data in memory only, so that it is gone when the server stops.")
    private boolean memory;

    @Option(
            names = "--cache-megabytes",
            paramLabel = "N",
            description = "How much memory stored samples may take (default: a quarter of the heap).")
    private @Nullable Integer cacheMegabytes;

    @Option(
            names = "--allow-origin",
            paramLabel = "ORIGIN",
            description = "Let web pages from this origin, such as http://localhost:8080, use the server.")
    private List<String> origins = new ArrayList<>();

    @Option(
            names = "--feed",
            paramLabel = "FEED",
            description = "Take live data, as in planes=sbs+tcp://localhost:30003, ships=ais+udp://:10110"
                    + " or vans=jsonl+tcp-listen://:5000. The formats are sbs, ais, nmea, csv and jsonl.")
    private List<String> feeds = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        OrreryServer.Builder builder = OrreryServer.builder().host(host);
        try {
            builder.port(port);
            feeds.forEach(builder::feed);
            if (memory && (data != null || cacheMegabytes != null)) {
                throw new IllegalArgumentException("--memory does not go with --data or --cache-megabytes");
            }
            if (cacheMegabytes != null) {
                builder.cacheBytes(cacheMegabytes * 1_000_000L);
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        origins.forEach(builder::allowOrigin);
        try (OrreryServer server =
                memory ? builder.startInMemory() : builder.start(requireNonNullElse(data, Path.of("orrery-data")))) {
            Runtime.getRuntime().addShutdownHook(new Thread(server::close, "orrery-shutdown"));
            spec.commandLine().getOut().println("listening on " + server.url());
            spec.commandLine().getOut().flush();
            new CountDownLatch(1).await();
        }
        return 0;
    }
}
