package dev.orrery.load;

import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryClient;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A feed that publishes over the websocket as fast as its batches are synced and acknowledged. */
@Command(name = "ingest", description = "Samples acknowledged a second by a server on disk, and disk space for each.")
final class IngestScenario extends Scenario {
    @Option(names = "--entities", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int entities = 10_000;

    @Option(names = "--seconds", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int seconds = 30;

    @Option(names = "--workload", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Workload workload = Workload.FLEET;

    @Override
    void measure(Map<String, Object> figures) throws IOException {
        try (DataFolder folder = new DataFolder()) {
            double samples;
            try (ServerProcess server = new ServerProcess(folder.path, "-Xmx1g");
                    OrreryClient client = OrreryClient.connect(server.url())) {
                Dataset dataset = client.dataset("ingest");
                RecordedFeed feed = new RecordedFeed(workload, dataset.publisher(), entities);
                progress("publishing for " + seconds + " s ...");
                long start = System.nanoTime();
                while (feed.reports() < 10 || System.nanoTime() - start < TimeUnit.SECONDS.toNanos(seconds)) {
                    feed.reportAll();
                }
                feed.awaitAcknowledgements();
                samples = (double) feed.reports() * entities;
                figures.put("samples", (long) samples);
                figures.put("samplesPerSecond", samples / ((System.nanoTime() - start) / 1e9));
                figures.put("samplesPerServerCpuSecond", samples / Math.max(0.01, server.cpuSeconds()));
                DoubleStream.of(2.5, feed.reports() / 2.0, feed.reports() - 3.5)
                        .forEach(second -> feed.check(dataset.state(Workload.EPOCH.plusSeconds(second))));
            }
            progress("compacting ...");
            figures.put("diskBytesPerSample", (double) folder.compactedBytes() / samples);
        }
    }
}
