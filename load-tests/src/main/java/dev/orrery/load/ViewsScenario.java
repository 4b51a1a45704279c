package dev.orrery.load;

import dev.orrery.client.OrreryClient;
import dev.orrery.client.Subscription;
import dev.orrery.geo.Rectangle;
import dev.orrery.proto.v1.Filter;
import dev.orrery.proto.v1.Region;
import dev.orrery.proto.v1.ReplayClock;
import dev.orrery.proto.v1.Subscribe;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Viewers who share no frames: first live ones with regions of their own, then replays with clocks of their own. */
@Command(name = "views", description = "Latency for viewers of different regions, and for replays on different clocks.")
final class ViewsScenario extends Scenario {
    private static final double SHARE_IN_A_REGION = 0.005;
    /** The replays are this many times fewer than the viewers, and their dataset this many times smaller. */
    private static final int REPLAY_DIVISOR = 10;

    @Option(names = "--entities", paramLabel = "N", description = "Replays have a tenth. Default: ${DEFAULT-VALUE}.")
    private int entities = 100_000;

    @Option(names = "--viewers", paramLabel = "N", description = "Replays have a tenth. Default: ${DEFAULT-VALUE}.")
    private int viewers = 200;

    @Option(names = "--seconds", paramLabel = "N", description = "Of each part. Default: ${DEFAULT-VALUE}.")
    private int seconds = 20;

    @Option(names = "--workload", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Workload workload = Workload.FLEET;

    @Override
    void measure(Map<String, Object> figures) throws IOException {
        requirePositive(entities, viewers, seconds);
        try (DataFolder folder = new DataFolder();
                ServerProcess server = new ServerProcess(folder.path);
                OrreryClient client = OrreryClient.connect(server.url())) {
            Audience.Tally regions = regions(server, client);
            Audience.Tally replays = replays(server, client);
            figures.put("p99Milliseconds", Math.max(regions.p99Milliseconds(), replays.p99Milliseconds()));
            figures.put("framesSkipped", regions.skipped() + replays.skipped());
            put("regions", regions, figures);
            put("replays", replays, figures);
        }
    }

    private void put(String part, Audience.Tally tally, Map<String, Object> figures) {
        figures.put(part + "P99Milliseconds", tally.p99Milliseconds());
        figures.put(part + "Frames", tally.frames());
        figures.put(part + "FramesSkipped", tally.skipped());
        figures.put(part + "ServerCores", tally.serverCpuSeconds() / seconds);
        figures.put(part + "PositionsChecked", tally.positionsChecked());
    }

    private Audience.Tally regions(ServerProcess server, OrreryClient client) {
        progress("streaming " + viewers + " regions for " + seconds + " s ...");
        try (LiveFeed feed = new LiveFeed(workload, client.dataset("regions").publisher(), entities, 8);
                Audience audience = new Audience(server, "regions")) {
            feed.start();
            SplittableRandom random = new SplittableRandom(1);
            for (int i = 0; i < viewers; i++) {
                Region region = region(random);
                audience.addCounting(
                        Audience.live().setFilter(Filter.newBuilder().setRegion(region)));
                if (i < Audience.CHECKING_VIEWERS) {
                    Rectangle same = Rectangle.ofDegrees(
                            region.getWest(), region.getSouth(), region.getEast(), region.getNorth());
                    audience.addChecking(
                            Subscription.live().delay(LiveFeed.DELAY).region(same),
                            checked -> new FrameCheck(feed, entities, same, checked));
                }
            }
            return audience.measure(seconds);
        }
    }

    /** Some cross the antimeridian. */
    private static Region region(SplittableRandom random) {
        double latitude = random.nextDouble(-60, 60);
        double west = random.nextDouble(-180, 180);
        double height = Math.toDegrees(Math.sqrt(4 * Math.PI * SHARE_IN_A_REGION));
        return Region.newBuilder()
                .setWest(west)
                .setEast(Math.IEEEremainder(west + height / Math.cos(Math.toRadians(latitude)), 360))
                .setSouth(latitude - height / 2)
                .setNorth(latitude + height / 2)
                .build();
    }

    private Audience.Tally replays(ServerProcess server, OrreryClient client) {
        int replays = Math.max(1, viewers / REPLAY_DIVISOR);
        int fleet = Math.max(1, entities / REPLAY_DIVISOR);
        progress("streaming " + replays + " replays for " + seconds + " s ...");
        int recordedSeconds = seconds + Audience.WARM_UP_SECONDS + 40;
        try (LiveFeed feed = new LiveFeed(workload, client.dataset("replays").publisher(), fleet, recordedSeconds);
                Audience audience = new Audience(server, "replays")) {
            for (int i = 0; i < replays; i++) {
                JulianDate from = feed.origin().plusSeconds(2 + 9.7 * i / replays);
                audience.addCounting(Subscribe.newBuilder()
                        .setReplay(ReplayClock.newBuilder()
                                .setFrom(from.toTaiNanos())
                                .setSpeed(1)));
            }
            audience.addChecking(
                    Subscription.from(feed.origin().plusSeconds(2)),
                    checked -> new FrameCheck(feed, fleet, null, checked));
            return audience.measure(seconds);
        }
    }
}
