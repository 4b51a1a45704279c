package dev.orrery.load;

import dev.orrery.load.fleet.Audience;
import dev.orrery.load.fleet.LiveFeed;
import dev.orrery.load.report.Phase;
import dev.orrery.load.report.Progress;
import dev.orrery.load.server.Server;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a scenario that streams to an audience for a time, and the measuring of it. */
final class Streaming {
    @Option(names = "--rate", paramLabel = "HZ", description = "Frames a second for each viewer.")
    int rate = 20;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = Count.Seconds.class,
            description = "In seconds, or as in 10m.")
    int seconds = 20;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            converter = Count.Seconds.class,
            description = "Between the last viewer's joining and the measuring.")
    int warmUpSeconds = 5;

    /** @param feedP99Milliseconds NaN if there was no feed */
    record Result(Phase frames, double serverCpuSeconds, double feedP99Milliseconds) {
        double serverCores() {
            return serverCpuSeconds / frames.seconds();
        }
    }

    Result measure(String title, Server server, Audience audience, @Nullable LiveFeed feed, Progress progress) {
        if (feed != null) {
            audience.failWith(feed.failed());
        }
        audience.awaitJoined();
        progress.say("warming up");
        audience.watch(warmUpSeconds);
        OptionalDouble cpuBefore = server.cpuSeconds();
        Phase frames = progress.begin(title, "frames").watching(server::residentMegabytes);
        if (feed == null) {
            audience.measure(frames, seconds);
            return new Result(frames, server.cpuSecondsSince(cpuBefore), Double.NaN);
        }
        try (Phase samples = progress.begin("publishing meanwhile", "samples")) {
            feed.measure(samples);
            audience.measure(frames, seconds);
            return new Result(frames, server.cpuSecondsSince(cpuBefore), samples.milliseconds(99));
        }
    }
}
