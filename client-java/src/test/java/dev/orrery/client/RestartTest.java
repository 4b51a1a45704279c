package dev.orrery.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.entity.Entity;
import dev.orrery.entity.State;
import dev.orrery.geo.Cartesian3;
import dev.orrery.server.OrreryServer;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestartTest {
    private static final JulianDate START = JulianDate.parse("2025");
    private static final int SAMPLES = 1200;

    private static CompletableFuture<Void> report(Publisher publisher, int second) {
        return publisher.position("truck", START.plusSeconds(second), new Cartesian3(7e6, second, 0));
    }

    @Test
    void publisherAndSubscriberOutlastTheServerWithNoSampleLostOrDoubled(@TempDir Path data) throws Exception {
        OrreryServer server = OrreryServer.builder().port(0).start(data);
        try (OrreryClient client = OrreryClient.connect(server.url())) {
            Dataset fleet = client.dataset("fleet");
            Publisher publisher = fleet.publisher(PublisherOptions.DEFAULT.withBatch(200, Duration.ZERO));
            report(publisher, 0).join();
            CompletableFuture<Boolean> watching = new CompletableFuture<>();
            CompletableFuture<State> resumed = new CompletableFuture<>();
            fleet.subscribe(Subscription.from(START).speed(0), frame -> {
                watching.complete(true);
                if (frame.followsReconnect() && frame.isDiscontinuous()) {
                    resumed.complete(frame.toState());
                }
            });
            watching.join();

            IntStream.range(1, SAMPLES / 2).forEach(second -> report(publisher, second));
            server.close();
            IntStream.range(SAMPLES / 2, SAMPLES).forEach(second -> report(publisher, second));
            CompletableFuture<Void> flushed = publisher.flush();
            assertThat(flushed).isNotDone();
            server = OrreryServer.builder()
                    .port(URI.create(server.url()).getPort())
                    .start(data);

            flushed.join();
            assertThat(fleet.samples("truck", Entity.POSITION, TimeInterval.ALL)
                            .map(sample -> (int) sample.value().y()))
                    .containsExactlyElementsOf(
                            IntStream.range(0, SAMPLES).boxed().toList());
            assertThat(resumed.join().entity("truck")).isPresent();
        } finally {
            server.close();
        }
    }
}
