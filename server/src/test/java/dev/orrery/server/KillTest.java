package dev.orrery.server;

import static dev.orrery.server.Batching.publish;
import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.Preset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a server in a process of its own, in the middle of writes and of the checkpoints that nearly each one brings. */
class KillTest {
    private static final int ENTITIES = 10;
    private static final int SECONDS_PER_BATCH = 25;

    /** The child. It ends by itself if the test does, when its input closes. */
    public static void main(String[] arguments) throws IOException {
        try (OrreryServer server = new FaultyStorage().builder(50_000).port(0).start(Path.of(arguments[0]))) {
            System.out.println(server.url());
            System.in.readAllBytes();
        }
    }

    /** Every entity gets the same span of seconds, in an order that makes every other batch late. */
    private static Batch batch(int sequence) {
        BatchBuilder batch = new BatchBuilder(Preset.PRESET_LIVE);
        int first = (sequence % 2 == 0 ? sequence : sequence - 20) * SECONDS_PER_BATCH;
        IntStream.range(0, ENTITIES)
                .forEach(i -> batch.add(Batching.positions(
                        batch.handle("e" + i), IntStream.range(first, first + SECONDS_PER_BATCH), sequence)));
        return batch.build();
    }

    @Test
    void everyAcknowledgedBatchSurvivesWhole(@TempDir Path folder) throws Exception {
        Random random = new Random(11);
        int acknowledged = 0;
        for (int kill = 0; kill <= 5; kill++) {
            Process child = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "--enable-native-access=ALL-UNNAMED",
                            "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
                            "-cp",
                            System.getProperty("java.class.path"),
                            KillTest.class.getName(),
                            folder.resolve("data").toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try (TestServer server = new TestServer(child.inputReader().readLine());
                    TestSocket feed = new TestSocket(server, "d")) {
                assertHolds(server, acknowledged);
                int killAt = acknowledged + 1 + random.nextInt(40);
                for (int sequence = acknowledged + 1; sequence <= killAt + 30; sequence++) {
                    feed.send(publish(batch(sequence), sequence).build().toByteArray());
                    while (acknowledged < Math.min(killAt, sequence - 8)) {
                        assertThat(feed.next().hasAcknowledgement()).isTrue();
                        acknowledged++;
                    }
                    if (acknowledged == killAt) {
                        break;
                    }
                }
            } finally {
                child.destroyForcibly().waitFor();
            }
        }
    }

    private static void assertHolds(TestServer server, int acknowledged) {
        List<Map<Integer, Long>> byEntity = IntStream.range(0, ENTITIES)
                .mapToObj(i -> server.get("d/samples?limit=100000&id=e" + i)
                        .json()
                        .path("samples")
                        .valueStream()
                        .collect(Collectors.groupingBy(
                                sample -> sample.get("value").get(1).asInt(), Collectors.counting())))
                .toList();
        assertThat(byEntity).containsOnly(byEntity.get(0));
        assertThat(byEntity.get(0).keySet())
                .containsAll(IntStream.rangeClosed(1, acknowledged).boxed().toList());
        assertThat(byEntity.get(0).values()).allMatch(count -> count == SECONDS_PER_BATCH);
    }
}
