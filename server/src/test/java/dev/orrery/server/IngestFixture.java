package dev.orrery.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.orrery.geo.Cartesian3;
import dev.orrery.testing.ReferenceCases;
import java.math.BigDecimal;
import org.junit.jupiter.api.AfterEach;

/** A server for each test, and short ways to send it a file and look at what came of it. */
abstract class IngestFixture {
    final TestServer server = new TestServer();

    @AfterEach
    void stop() {
        server.close();
    }

    TestServer.Reply ingest(String options, String file) {
        return ingest(options, file.getBytes(UTF_8));
    }

    TestServer.Reply ingest(String options, byte[] file) {
        TestServer.Reply reply = server.post("d/ingest?" + options, file);
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply;
    }

    /** The detail of a refusal, which must have left nothing behind. */
    String refusal(String options, String file) {
        TestServer.Reply reply = server.post("refused/ingest?" + options, file);
        assertThat(reply.status()).as(reply.text()).isBetween(400, 499);
        assertThat(server.get("refused").status()).isEqualTo(404);
        return reply.detail();
    }

    /** A time of day alone is on the day of the samples. */
    JsonNode entity(String id, String time) {
        return server.entities("d", time.contains("T") ? time : "2024-03-13T" + time + "Z")
                .valueStream()
                .filter(entity -> entity.get("id").asText().equals(id))
                .findFirst()
                .orElseGet(TestServer.JSON::missingNode);
    }

    /** As JSON text, or empty if it has no value. */
    String value(String id, String time, String path) {
        JsonNode value = entity(id, time).path("values").path(path);
        return value.isNumber()
                ? BigDecimal.valueOf(value.asDouble()).stripTrailingZeros().toPlainString()
                : value.toString();
    }

    void assertAt(String id, String time, double longitude, double latitude, double height) {
        assertThat(position(id, time).distanceTo(Cartesian3.ofDegrees(longitude, latitude, height)))
                .as("%s", entity(id, time))
                .isLessThan(0.02);
    }

    Cartesian3 position(String id, String time) {
        assertThat(hasPosition(id, time))
                .as("%s has a position at %s", id, time)
                .isTrue();
        return ReferenceCases.cartesian(entity(id, time).get("position"));
    }

    boolean hasPosition(String id, String time) {
        return entity(id, time).path("position").isArray();
    }
}
