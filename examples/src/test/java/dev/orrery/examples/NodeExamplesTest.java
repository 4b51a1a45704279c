package dev.orrery.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryClient;
import dev.orrery.client.Publisher;
import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.State;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.server.OrreryServer;
import dev.orrery.testing.Prerequisites;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NodeExamplesTest {
    private static final Path FOLDER = Prerequisites.root().resolve("examples/node");

    @Test
    void whatTheFeedSendsTheSubscriberDecodesWithinTolerance() throws Exception {
        Prerequisites.require(Files.isDirectory(FOLDER.resolve("node_modules")), "Node, and npm install in " + FOLDER);
        try (OrreryServer server = OrreryServer.builder().port(0).startInMemory();
                OrreryClient client = OrreryClient.connect(server.url())) {
            String url = server.url() + "/v1/datasets/drones";
            Dataset drones = client.dataset("drones");
            node("feed.js", url, "2");
            assertThat(drones.samples("drone-2", Entity.POSITION, TimeInterval.ALL))
                    .hasSize(2);
            JulianDate start = drones.info().span().start();
            try (Publisher publisher = drones.publisher()) {
                // It accelerates, and leaves halfway.
                publisher.position("rocket", start, new Cartesian3(7e6, 0, 0), Cartesian3.ZERO, ReferenceFrame.FIXED);
                publisher.position(
                        "rocket",
                        start.plusSeconds(2),
                        new Cartesian3(7e6, 60, 0),
                        new Cartesian3(0, 60, 0),
                        ReferenceFrame.FIXED);
                publisher.setAvailability(
                        "rocket", TimeIntervalCollection.of(TimeInterval.closed(start, start.plusSeconds(0.42))));
            }

            List<String> lines = node("subscriber.js", url, "12", Long.toString(start.toTaiNanos()));

            assertThat(lines).hasSize(12);
            for (String line : lines) {
                JsonNode frame = new ObjectMapper().readTree(line);
                // The line's time is cut to milliseconds; frames are whole twentieths of a second from the start.
                double seconds =
                        start.secondsUntil(JulianDate.parse(frame.get("time").asText()));
                State state = drones.state(start.plusSeconds(Math.round(20 * seconds) / 20.0));
                assertThat(frame.get("entities")).hasSameSizeAs(state.entities());
                for (JsonNode entity : frame.get("entities")) {
                    EntityState expected =
                            state.entity(entity.get("id").asText()).orElseThrow();
                    JsonNode at = entity.get("position");
                    assertThat(new Cartesian3(
                                            at.get(0).asDouble(),
                                            at.get(1).asDouble(),
                                            at.get(2).asDouble())
                                    .distanceTo(expected.position()))
                            .isLessThan(0.01);
                    assertThat(entity.get("values")).hasSize(expected.values().size());
                }
            }
        }
    }

    private static List<String> node(String... arguments) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of("node"), Stream.of(arguments)).toList())
                .directory(FOLDER.toFile())
                .redirectErrorStream(true)
                .start();
        try {
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output.lines().toList();
        } finally {
            process.destroy();
        }
    }
}
