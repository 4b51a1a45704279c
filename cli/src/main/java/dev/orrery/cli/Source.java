package dev.orrery.cli;

import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryClient;
import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.internal.Text;
import dev.orrery.server.OrreryServer;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** A dataset that a command works on: one on a server, or files read by a server inside this process. */
final class Source implements AutoCloseable {
    private static final Pattern DATASET_URL = Pattern.compile("(.+)" + Protocol.DATASETS_PATH + "/([^/?#]+)/?");

    private final @Nullable OrreryServer server;
    private final OrreryClient client;
    private final Dataset dataset;

    private Source(@Nullable OrreryServer server, String serverUrl, String name) {
        this.server = server;
        this.client = OrreryClient.connect(serverUrl);
        this.dataset = client.dataset(name);
    }

    static boolean isUrl(String text) {
        return text.matches("[A-Za-z][A-Za-z0-9+.-]+://.*");
    }

    static Source ofUrl(String url, CommandSpec spec) {
        Matcher parts = DATASET_URL.matcher(url);
        if (!parts.matches()) {
            throw new ParameterException(
                    spec.commandLine(),
                    Text.quote(url) + " is not a dataset's URL such as http://localhost:7400/v1/datasets/fleet");
        }
        try {
            return new Source(null, parts.group(1), Protocol.checkDatasetName(parts.group(2)));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    /** An empty dataset on a server of this process, on a free loopback port. */
    static Source local(String name) throws IOException {
        OrreryServer server = OrreryServer.builder().port(0).startInMemory();
        return new Source(server, server.url(), name);
    }

    Dataset dataset() {
        return dataset;
    }

    /** The URL of the server inside this process, if that is where the dataset is. */
    Optional<String> localUrl() {
        return Optional.ofNullable(server).map(OrreryServer::url);
    }

    /** The time to show when none is asked for: the middle of the data for files, and now for a URL. */
    JulianDate defaultTime() {
        return server == null ? JulianDate.now() : dataset.info().middle().orElseGet(JulianDate::now);
    }

    @Override
    public void close() {
        client.close();
        if (server != null) {
            server.close();
        }
    }
}
