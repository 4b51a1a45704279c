package dev.orrery.load;

import dev.orrery.client.Sample;
import dev.orrery.entity.Entity;
import dev.orrery.load.fleet.Audience;
import dev.orrery.load.fleet.Audit;
import dev.orrery.load.fleet.Crowd;
import dev.orrery.load.fleet.LiveFeed;
import dev.orrery.load.fleet.Regions;
import dev.orrery.load.fleet.Workload;
import dev.orrery.load.report.CheckFailed;
import dev.orrery.load.report.Figures;
import dev.orrery.load.report.Phase;
import dev.orrery.load.report.Progress;
import dev.orrery.load.server.Folder;
import dev.orrery.load.server.ServerProcess;
import dev.orrery.load.server.Target;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A feed with retention, a changing crowd of viewers, and an audit of every sample. The kills all come early, since only
 * a process that lives on can show a leak.
 */
@Command(
        name = "soak",
        description =
                "A long run with retention, viewers who come, stall and go, and kills. Nothing may be lost or leak.")
final class SoakScenario extends Scenario {
    private static final double SHARE_WITH_KILLS = 0.4;
    private static final double STEP_SECONDS = 0.25;
    private static final int LEAST_RETENTION_SECONDS = 20;
    /** The audit keeps this far inside the retention, so that it is not overtaken while it asks. */
    private static final int AUDIT_MARGIN_SECONDS = 15;

    @Option(names = "--entities", paramLabel = "N", description = "That each report once a second.")
    private int entities = 10_000;

    @Option(names = "--viewers", paramLabel = "N", description = "At a time. Two more stay, and check their frames.")
    private int viewers = 100;

    @Option(names = "--rate", paramLabel = "HZ", description = "Frames a second for each viewer.")
    private int rate = 20;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = Count.Seconds.class,
            description = "In seconds, or as in 10m.")
    private int seconds = 600;

    @Option(names = "--retention", paramLabel = "TIME", converter = Count.Seconds.class, description = "Of samples.")
    private int retentionSeconds = 90;

    @Option(names = "--kills", paramLabel = "N", description = "Of the server, if the harness has started it.")
    private long kills = 4;

    @Mixin
    private final AnyServer server = new AnyServer();

    @Override
    void checkUsage() {

        requireUsage(kills >= 0, "--kills is 0 or more");
        requireUsage(retentionSeconds >= LEAST_RETENTION_SECONDS, "--retention is at least " + LEAST_RETENTION_SECONDS);
    }

    @Override
    void measure(Figures figures, Progress progress, Resources resources) throws IOException, InterruptedException {
        figures.put("entities", entities).put("viewers", viewers);
        Folder folder = server.newFolder(resources);
        // With all of the heap resident from the start, any rise in resident memory is native.
        String heap = server.heap("512m");
        Target target = server.open(
                resources, List.of("-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch"), "--data=" + folder.path());
        target.dataset().setRetention(Duration.ofSeconds(retentionSeconds));
        try (LiveFeed feed = new LiveFeed(target, workload, entities);
                Audience audience = new Audience(target, rate)) {
            audience.failWith(feed.failed());
            audience.addChecking(feed, null);
            audience.addChecking(feed, new Regions().next());
            audience.awaitJoined();
            Run run = new Run(target, feed, audience, progress);
            run.soak(folder, figures);
            run.finish(figures);
        }
    }

    private final class Run {
        private final Target target;
        private final LiveFeed feed;
        private final Audience audience;
        private final Progress progress;
        private final Crowd crowd;
        private final Audit audit;
        private long killed;
        private double longestStartSeconds;
        private long checkedBeforeLastKill;

        Run(Target target, LiveFeed feed, Audience audience, Progress progress) {
            this.target = target;
            this.feed = feed;
            this.audience = audience;
            this.progress = progress;
            this.crowd = new Crowd(audience, viewers);
            this.audit = new Audit(feed.fleet(), target.dataset());
        }

        void soak(Folder folder, Figures figures) throws IOException {
            Phase frames = progress.begin("streaming", "frames").watching(target.server()::residentMegabytes);
            Phase samples = progress.begin("publishing meanwhile", "samples");
            audience.tally().measure(frames);
            feed.measure(samples);
            if (target.server() instanceof ServerProcess process) {
                while (killed < kills) {
                    runUntil(frames, SHARE_WITH_KILLS * seconds * (double) (killed + 1) / (double) kills);
                    kill(process);
                }
                // However long the kills took, the last server gets its share of the run.
                double end = Math.max(seconds, frames.seconds() + (1 - SHARE_WITH_KILLS) * seconds - 1);
                MemoryTrend trend = new MemoryTrend(process, folder, frames.seconds() + retentionSeconds, end);
                while (frames.seconds() < end) {
                    runUntil(frames, frames.seconds() + 1);
                    trend.step(frames.seconds());
                }
                trend.judge(figures);
            } else {
                runUntil(frames, seconds);
            }
            frames.close();
            samples.close();
            frames.putLatencies("", figures);
            figures.put("frames", frames.count())
                    .put("framesSkipped", audience.tally().framesSkipped());
            samples.putLatencies("feed", figures);
        }

        private void runUntil(Phase clock, double end) throws IOException {
            while (clock.seconds() < end) {
                crowd.step(clock.seconds());
                auditNext();
                audience.watch(STEP_SECONDS);
            }
        }

        private void kill(ServerProcess process) throws IOException {
            progress.say("killing the server, " + ++killed + " of " + kills);
            process.kill();
            checkedBeforeLastKill = audience.tally().positionsChecked();
            crowd.dismissAll();
            longestStartSeconds = Math.max(longestStartSeconds, process.restart());
            audit.rewind((int) expiredSeconds() + AUDIT_MARGIN_SECONDS);
        }

        /** Of the feed's data. */
        private double expiredSeconds() {
            return feed.fleet().secondsUntil(target.now()) - retentionSeconds;
        }

        private boolean auditNext() {
            try {
                return audit.advance(feed.reportsAcknowledged());
            } catch (CheckFailed e) {
                throw new CheckFailed(
                        audit.nextReport() < expiredSeconds()
                                ? "samples expired before they could be audited; give a longer --retention"
                                : "an acknowledged sample is lost or changed: " + e.getMessage());
            }
        }

        void finish(Figures figures) throws InterruptedException {
            crowd.dismissAll();
            crowd.putCounts(figures);
            // The client waits up to five seconds before it tries again, and frames run behind the feed.
            for (int i = 0; i < 120 && audience.tally().positionsChecked() == checkedBeforeLastKill; i++) {
                audience.watch(STEP_SECONDS);
            }
            CheckFailed.unless(
                    audience.tally().positionsChecked() > checkedBeforeLastKill,
                    "the viewers that stayed had no frame to check from the last server");
            progress.say("auditing the rest");
            feed.finish();
            boolean more = true;
            while (more) {
                more = auditNext();
            }
            figures.put("kills", killed)
                    .put("longestStartSeconds", longestStartSeconds)
                    .put("samplesAcknowledged", (long) feed.reportsAcknowledged() * entities)
                    .put("samplesAudited", audit.samplesChecked())
                    .put("positionsChecked", audience.tally().positionsChecked())
                    .put("framesAheadOfFeed", audience.tally().framesAheadOfFeed());
            checkRetention(figures);
        }

        private void checkRetention(Figures figures) {
            JulianDate oldest = target.dataset()
                    .samples(Workload.id(entities - 1), Entity.POSITION, TimeInterval.ALL)
                    .findFirst()
                    .map(Sample::time)
                    .orElseThrow(() -> new CheckFailed("retention has left an entity no sample"));
            double age = oldest.secondsUntil(target.now());
            figures.put("oldestSampleSeconds", age);
            // The cut-off moves in steps of a twentieth of the retention, or of five seconds.
            CheckFailed.unless(
                    age < 1.1 * retentionSeconds + 15, "a sample of " + Math.round(age) + " s ago has not expired");
        }
    }
}
