package dev.orrery.load;

import dev.orrery.client.OrreryClient;
import dev.orrery.client.Subscription;
import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Many viewers of the same entities, at 20 Hz and 1 cm, while a feed publishes to a server on disk. */
@Command(name = "fanout", description = "Server CPU, bytes and latency for many viewers of one live view.")
final class FanoutScenario extends Scenario {
    @Option(names = "--entities", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int entities = 10_000;

    @Option(
            names = "--viewers",
            paramLabel = "N",
            description = "That count frames; ten more check them. Default: ${DEFAULT-VALUE}.")
    private int viewers = 1000;

    @Option(names = "--seconds", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int seconds = 20;

    @Option(names = "--workload", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Workload workload = Workload.FLEET;

    @Override
    void measure(Map<String, Object> figures) throws IOException {
        requirePositive(entities, viewers, seconds);
        try (DataFolder folder = new DataFolder();
                ServerProcess server = new ServerProcess(folder.path);
                OrreryClient client = OrreryClient.connect(server.url());
                LiveFeed feed = new LiveFeed(workload, client.dataset("fleet").publisher(), entities, 8);
                Audience audience = new Audience(server, "fleet")) {
            feed.start();
            progress("joining " + viewers + " viewers, then streaming for " + seconds + " s ...");
            for (int i = 0; i < Audience.CHECKING_VIEWERS; i++) {
                audience.addChecking(
                        Subscription.live().delay(LiveFeed.DELAY),
                        checked -> new FrameCheck(feed, entities, null, checked));
            }
            for (int i = 0; i < viewers; i++) {
                audience.addCounting(Audience.live());
            }
            Audience.Tally tally = audience.measure(seconds);
            double updates = (double) tally.frames() * entities;
            figures.put("millionUpdatesPerServerCpuSecond", updates / 1e6 / tally.serverCpuSeconds());
            figures.put("bytesPerUpdate", (double) tally.bytes() / updates);
            figures.put("p99Milliseconds", tally.p99Milliseconds());
            figures.put("frames", tally.frames());
            figures.put("framesSkipped", tally.skipped());
            figures.put("serverCores", tally.serverCpuSeconds() / seconds);
            figures.put("positionsChecked", tally.positionsChecked());
        }
    }
}
