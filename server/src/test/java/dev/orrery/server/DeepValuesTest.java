package dev.orrery.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.Subscribe;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Protobuf writes any depth and reads only so much, so what is acknowledged must be shallow enough to come back. */
class DeepValuesTest {
    private static String packet(int depth) {
        return "{'id':'a','properties':{'p':{'object':" + "{'x':".repeat(depth) + 1 + "}".repeat(depth) + "}}}";
    }

    @Test
    void deepestValueComesBackFromTheJournalACheckpointAndAFrameAndADeeperOneIsRefused(@TempDir Path folder)
            throws Exception {
        JsonNode written;
        try (TestServer server = new TestServer(OrreryServer.builder(), folder.resolve("checkpointed"));
                TestSocket viewer = new TestSocket(server, "d")) {
            assertThat(server.czml("d", packet(41)).detail()).contains("entity 'a'", "nesting", "limit of 40");
            assertThat(server.czml("d", packet(40)).status()).isEqualTo(200);
            written = server.entities("d", "2025");
            viewer.ask(ClientMessage.newBuilder().setSubscribe(Subscribe.getDefaultInstance()));
            assertThat(viewer.next().getFrame().hasKeyframe()).isTrue();
            server.backUpInto(folder.resolve("journalled"));
        }
        for (String copy : new String[] {"journalled", "checkpointed"}) {
            try (TestServer server = new TestServer(OrreryServer.builder(), folder.resolve(copy))) {
                assertThat(server.entities("d", "2025")).isEqualTo(written).hasSize(1);
            }
        }
    }
}
