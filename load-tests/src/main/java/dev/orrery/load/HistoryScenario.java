package dev.orrery.load;

import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryClient;
import dev.orrery.client.Subscriber;
import dev.orrery.client.Subscription;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A long history in a small heap: it goes in, the server is killed and started again, and it is replayed from end to end. */
@Command(
        name = "history",
        description = "Memory while ingesting and replaying a long history, and the time to start on it.")
final class HistoryScenario extends Scenario {
    /** Each frame moves every entity on by a quarter of a chunk, so that every chunk is read. */
    private static final double SECONDS_PER_FRAME = 32.25;

    private static final double RATE = 4;

    @Option(names = "--entities", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int entities = 10_000;

    @Option(names = "--samples", paramLabel = "N", description = "In all. Default: ${DEFAULT-VALUE}.")
    private long samples = 100_000_000;

    @Option(names = "--heap", paramLabel = "SIZE", description = "The server's. Default: ${DEFAULT-VALUE}.")
    private String heap = "512m";

    @Option(names = "--workload", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Workload workload = Workload.FLEET;

    @Override
    void measure(Map<String, Object> figures) throws Exception {
        int reports = (int) Math.max(200, samples / entities);
        figures.put("samples", (long) reports * entities);
        try (DataFolder folder = new DataFolder()) {
            RecordedFeed feed;
            try (ServerProcess server = new ServerProcess(folder.path, "-Xmx" + heap);
                    OrreryClient client = OrreryClient.connect(server.url())) {
                feed = new RecordedFeed(workload, client.dataset("history").publisher(), entities);
                long start = System.nanoTime();
                for (int quarter = 1; quarter <= 4; quarter++) {
                    progress("ingesting, " + quarter + " of 4 ...");
                    while (feed.reports() < reports * quarter / 4) {
                        feed.reportAll();
                    }
                    feed.awaitAcknowledgements();
                    figures.put("ingestResidentMegabytesAt" + 25 * quarter + "Percent", server.residentMegabytes());
                }
                figures.put("samplesPerSecond", (double) reports * entities / ((System.nanoTime() - start) / 1e9));
                server.kill();
            }
            long start = System.nanoTime();
            try (ServerProcess server = new ServerProcess(folder.path, "-Xmx" + heap);
                    OrreryClient client = OrreryClient.connect(server.url())) {
                figures.put("startAfterKillSeconds", (System.nanoTime() - start) / 1e9);
                feed.check(client.dataset("history").state(Workload.EPOCH.plusSeconds(reports - 3.5)));
                replay(server, client.dataset("history"), feed, figures);
            }
            start = System.nanoTime();
            ServerProcess restarted = new ServerProcess(folder.path, "-Xmx" + heap);
            figures.put("startAfterStopSeconds", (System.nanoTime() - start) / 1e9);
            restarted.close();
            figures.put("diskBytesPerSample", (double) folder.compactedBytes() / reports / entities);
        }
    }

    private void replay(ServerProcess server, Dataset dataset, RecordedFeed feed, Map<String, Object> figures)
            throws Exception {
        progress("replaying ...");
        double length = feed.reports() - 3.0;
        List<CompletableFuture<Boolean>> quarters =
                Stream.generate(CompletableFuture<Boolean>::new).limit(4).toList();
        AtomicInteger frames = new AtomicInteger();
        try (Subscriber subscriber = dataset.subscribe(
                Subscription.from(Workload.EPOCH.plusSeconds(2.5)).rate(RATE).speed(RATE * SECONDS_PER_FRAME),
                frame -> {
                    double seconds = Workload.EPOCH.secondsUntil(frame.time());
                    if (seconds < length) {
                        feed.check(frame.toState());
                        frames.incrementAndGet();
                    }
                    quarters.subList(0, (int) Math.min(4, 4 * seconds / length))
                            .forEach(quarter -> quarter.complete(true));
                })) {
            for (int quarter = 1; quarter <= 4; quarter++) {
                CompletableFuture.anyOf(quarters.get(quarter - 1), subscriber.ended())
                        .get(10, TimeUnit.MINUTES);
                figures.put("replayResidentMegabytesAt" + 25 * quarter + "Percent", server.residentMegabytes());
            }
        }
        figures.put("replayFramesChecked", frames.get());
        figures.put("replayFramesSkipped", (int) Math.ceil((length - 2.5) / SECONDS_PER_FRAME) - frames.get());
    }
}
