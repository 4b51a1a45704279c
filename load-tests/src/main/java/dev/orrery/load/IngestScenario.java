package dev.orrery.load;

import dev.orrery.load.fleet.Fleet;
import dev.orrery.load.fleet.RecordedFeed;
import dev.orrery.load.fleet.Workload;
import dev.orrery.load.report.Figures;
import dev.orrery.load.report.Phase;
import dev.orrery.load.report.Progress;
import dev.orrery.load.server.Folder;
import dev.orrery.load.server.Target;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A feed that publishes over the websocket, and whose batches are synced and acknowledged. */
@Command(name = "ingest", description = "Samples acknowledged a second by a server on disk, and disk space for each.")
final class IngestScenario extends Scenario {
    @Option(names = "--entities", paramLabel = "N", description = "That report in turn, in batches of 1,000.")
    private int entities = 10_000;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description =
                    "Samples a second. With none it is as many as are taken, and latency is that of a full buffer.")
    private @Nullable Integer rate;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = Count.Seconds.class,
            description = "In seconds, or as in 10m.")
    private int seconds = 30;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            converter = Count.Seconds.class,
            description = "Of the same load, while the JVMs compile and the cache fills. Its rate is given apart.")
    private int warmUpSeconds = 30;

    @Mixin
    private final AnyServer server = new AnyServer();

    @Mixin
    private final Peer peer = new Peer();

    @Override
    void checkUsage() {

        peer.requireSmoothWorkload(this);
    }

    @Override
    void measure(Figures figures, Progress progress, Resources resources) throws IOException {
        figures.put("entities", entities);
        Folder folder = server.newFolder(resources);
        Target target = server.open(resources, List.of("-Xmx1g"), "--data=" + folder.path());
        Fleet fleet = new Fleet(workload, entities, Workload.EPOCH);
        Phase cold = progress.begin("warming up", "samples").watching(target.server()::residentMegabytes);
        RecordedFeed feed = new RecordedFeed(
                fleet, target.dataset().publisher(), cold, rate == null ? Double.POSITIVE_INFINITY : rate);
        publish(feed, cold, warmUpSeconds);
        OptionalDouble cpuBefore = target.server().cpuSeconds();
        Phase phase = progress.begin("publishing", "samples").watching(target.server()::residentMegabytes);
        feed.measure(phase);
        publish(feed, phase, seconds);
        double samples = (double) phase.count();
        figures.put("samples", phase.count())
                .put("samplesPerSecond", phase.perSecond())
                .put("coldSamplesPerSecond", cold.perSecond())
                .put("samplesPerServerCpuSecond", samples / target.server().cpuSecondsSince(cpuBefore));
        phase.putLatencies("", figures);
        progress.say("checking");
        feed.check(target.dataset());
        target.server().close();
        if (!server.isRemote()) {
            progress.say("compacting");
            figures.put("diskBytesPerSample", (double) folder.compactedBytes() / (samples + (double) cold.count()));
        }
        peer.compare(figures, progress, "bench-cesium.cjs", "append", entities, Math.max(6, 1_200_000 / entities));
    }

    /** The phase ends with the last acknowledgement, so it counts exactly what was sent in it. */
    private static void publish(RecordedFeed feed, Phase phase, int forSeconds) {
        try (phase) {
            do {
                feed.publish(feed.reports());
            } while (feed.reports() < RecordedFeed.LEAST_REPORTS || phase.seconds() < forSeconds);
            feed.awaitAcknowledgements();
        }
    }
}
