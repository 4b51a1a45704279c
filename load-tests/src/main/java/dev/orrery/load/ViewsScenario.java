package dev.orrery.load;

import dev.orrery.load.fleet.Audience;
import dev.orrery.load.fleet.Fleet;
import dev.orrery.load.fleet.LiveFeed;
import dev.orrery.load.fleet.RecordedFeed;
import dev.orrery.load.fleet.Regions;
import dev.orrery.load.fleet.Tally;
import dev.orrery.load.fleet.Workload;
import dev.orrery.load.report.Figures;
import dev.orrery.load.report.Phase;
import dev.orrery.load.report.Progress;
import dev.orrery.load.server.Target;
import dev.orrery.proto.v1.Region;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Viewers who share no frames: first live ones with regions of their own, then replays with clocks of their own. */
@Command(name = "views", description = "Latency for viewers of different regions, and for replays on different clocks.")
final class ViewsScenario extends Scenario {
    /** The replays are this many times fewer than the viewers, and their dataset this many times smaller. */
    private static final int REPLAY_DIVISOR = 10;
    /** Covers the spread of the replays' starts, and the time that they take to join. */
    private static final int SPARE_SECONDS = 40;

    @Option(names = "--entities", paramLabel = "N", description = "A region has a 200th of them, and a replay a tenth.")
    private int entities = 100_000;

    @Option(names = "--viewers", paramLabel = "N", description = "Of regions. A tenth as many replay.")
    private int viewers = 200;

    @Mixin
    private final Streaming streaming = new Streaming();

    @Mixin
    private final AnyServer server = new AnyServer();

    @Override
    void measure(Figures figures, Progress progress, Resources resources) throws IOException {
        figures.put("entities", entities).put("viewers", viewers);
        Target target = server.openOnDisk(resources);
        regions(target, figures, progress);
        target.clear();
        replays(target, figures, progress);
        figures.put(
                        "p99Milliseconds",
                        Math.max(figures.get("regionsP99Milliseconds"), figures.get("replaysP99Milliseconds")))
                .put("framesSkipped", (long)
                        (figures.get("regionsFramesSkipped") + figures.get("replaysFramesSkipped")));
    }

    private void regions(Target target, Figures figures, Progress progress) throws IOException {
        progress.say("joining " + viewers + " viewers");
        try (LiveFeed feed = new LiveFeed(target, workload, entities);
                Audience audience = new Audience(target, streaming.rate)) {
            Regions regions = new Regions();
            for (int i = 0; i < viewers; i++) {
                Region region = regions.next();
                audience.addLive(region);
                if (i < Audience.CHECKING_VIEWERS) {
                    audience.addChecking(feed, region);
                }
            }
            Streaming.Result result = streaming.measure("streaming regions", target.server(), audience, feed, progress);
            put("regions", result, audience.tally(), figures);
            figures.put("regionsFeedP99Milliseconds", result.feedP99Milliseconds())
                    .put("regionsFramesEarly", audience.tally().framesEarly())
                    .put("regionsFramesAheadOfFeed", audience.tally().framesAheadOfFeed());
        }
    }

    private void replays(Target target, Figures figures, Progress progress) throws IOException {
        int replays = Math.max(1, viewers / REPLAY_DIVISOR);
        Fleet fleet = new Fleet(workload, Math.max(1, entities / REPLAY_DIVISOR), Workload.EPOCH);
        try (Phase phase = progress.begin("recording", "samples")) {
            new RecordedFeed(fleet, target.dataset().publisher(), phase)
                    .publishUntil(streaming.seconds + streaming.warmUpSeconds + SPARE_SECONDS);
        }
        try (Audience audience = new Audience(target, streaming.rate)) {
            for (int i = 0; i < replays; i++) {
                audience.addReplay(fleet.at(2 + 9.7 * i / replays));
            }
            audience.addCheckingReplay(fleet, fleet.at(2));
            Streaming.Result result = streaming.measure("streaming replays", target.server(), audience, null, progress);
            put("replays", result, audience.tally(), figures);
        }
    }

    private static void put(String part, Streaming.Result result, Tally tally, Figures figures) {
        result.frames().putLatencies(part, figures);
        figures.put(part + "Frames", result.frames().count())
                .put(part + "FramesSkipped", tally.framesSkipped())
                .put(part + "ServerCores", result.serverCores())
                .put(part + "PositionsChecked", tally.positionsChecked());
    }
}
