package dev.orrery.load;

import dev.orrery.client.IngestReport;
import dev.orrery.entity.PointGraphics;
import dev.orrery.entity.State;
import dev.orrery.load.fleet.CzmlFile;
import dev.orrery.load.fleet.Fleet;
import dev.orrery.load.fleet.RecordedFeed;
import dev.orrery.load.fleet.Workload;
import dev.orrery.load.report.CheckFailed;
import dev.orrery.load.report.Figures;
import dev.orrery.load.report.Phase;
import dev.orrery.load.report.Progress;
import dev.orrery.load.server.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One file, loaded into an empty dataset several times. The median load counts, from first byte to answer. */
@Command(name = "czml", description = "Megabytes of CZML loaded a second, by HTTP into a warm server in memory.")
final class CzmlScenario extends Scenario {
    private static final int WARM_UP_LOADS = 10;

    @Option(names = "--entities", paramLabel = "N", description = "In the file.")
    private int entities = 10_000;

    @Option(names = "--samples", paramLabel = "N", description = "Of each entity.")
    private int samples = 120;

    @Option(names = "--loads", paramLabel = "N", description = "That are timed, after ten to warm up.")
    private int loads = 7;

    @Mixin
    private final AnyServer server = new AnyServer();

    @Mixin
    private final Peer peer = new Peer();

    @Override
    void checkUsage() {

        requireUsage(samples >= RecordedFeed.LEAST_REPORTS, "--samples is at least " + RecordedFeed.LEAST_REPORTS);
    }

    @Override
    void measure(Figures figures, Progress progress, Resources resources) throws IOException {
        progress.say("writing the file");
        Path file = CzmlFile.write(workload, entities, samples, server.newFolder(resources));
        long bytes = Files.size(file);
        double megabytes = (double) bytes / 1e6;
        figures.put("entities", entities).put("fileMegabytes", megabytes);
        Target target = server.open(resources, List.of("-Xmx1g"), "--memory");
        progress.say("warming up");
        for (int i = 0; i < WARM_UP_LOADS; i++) {
            load(target, file);
        }
        OptionalDouble cpuBefore = target.server().cpuSeconds();
        Phase phase = progress.begin("loading", "bytes").watching(target.server()::residentMegabytes);
        for (int i = 0; i < loads; i++) {
            phase.latency(load(target, file));
            phase.add(bytes);
        }
        phase.close();
        figures.put("czmlMegabytesPerSecond", megabytes / (phase.milliseconds(50) / 1e3))
                .put(
                        "megabytesPerServerCpuSecond",
                        loads * megabytes / target.server().cpuSecondsSince(cpuBefore))
                .put("quickestLoadMilliseconds", phase.milliseconds(0))
                .put("slowestLoadMilliseconds", phase.milliseconds(100));
        check(target);
        target.server().close();
        peer.compare(figures, progress, "bench-cesium.cjs", "czml", file);
    }

    /** Returns the nanoseconds that it took. */
    private long load(Target target, Path file) throws IOException {
        target.clear();
        long start = System.nanoTime();
        IngestReport report = target.dataset().ingest(file);
        long nanos = System.nanoTime() - start;
        CheckFailed.unless(
                report.entities() == entities
                        && report.samples() == (long) entities * samples
                        && report.skipped() == 0
                        && report.warnings().isEmpty(),
                "the server did not take all of the file, and no more: " + report);
        return nanos;
    }

    private void check(Target target) {
        Fleet fleet = new Fleet(workload, entities, Workload.EPOCH);
        fleet.checkReports(target.dataset(), samples, CzmlFile.ROUNDING);
        State state = target.dataset().state(fleet.at(1.5));
        CheckFailed.unless(
                state.entities().stream().allMatch(entity -> entity.require(PointGraphics.PIXEL_SIZE) == 4),
                "an entity has lost its point");
    }
}
