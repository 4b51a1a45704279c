package dev.orrery.cli;

import dev.orrery.server.OrreryServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code orrery serve}. */
@Command(
        name = "serve",
        description = "Runs a server until it is stopped.",
        footer = {"", "Example: orrery serve --memory"})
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
            names = "--memory",
            required = true,
            description = "Keep the data in memory, so that it is gone when the server stops.")
    @SuppressWarnings("UnusedVariable") // the user must say it, since nothing is kept on disk
    private boolean memory;

    @Option(
            names = "--allow-origin",
            paramLabel = "ORIGIN",
            description = "Let web pages from this origin, such as http://localhost:8080, use the server.")
    private List<String> origins = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        OrreryServer.Builder builder = OrreryServer.builder().host(host);
        try {
            builder.port(port);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        origins.forEach(builder::allowOrigin);
        try (OrreryServer server = builder.startInMemory()) {
            Runtime.getRuntime().addShutdownHook(new Thread(server::close, "orrery-shutdown"));
            spec.commandLine().getOut().println("listening on " + server.url());
            spec.commandLine().getOut().flush();
            new CountDownLatch(1).await();
        }
        return 0;
    }
}
