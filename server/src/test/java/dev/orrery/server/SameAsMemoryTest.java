package dev.orrery.server;

import static dev.orrery.server.Batching.at;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server on disk, with a cache of a few chunks, must be indistinguishable from one in memory. */
class SameAsMemoryTest {
    private static final int SECONDS = 3000;

    private final FaultyStorage storage = new FaultyStorage();

    private static String samples(Random random, int width) {
        int start = random.nextInt(SECONDS);
        int step = random.nextInt(3) == 0 ? -1 - random.nextInt(40) : 1 + random.nextInt(2);
        return IntStream.range(0, random.nextInt(4) == 0 ? 3 : 300)
                .map(i -> Math.floorMod(start + i * step, SECONDS))
                .mapToObj(second ->
                        second + ("," + (second / 200 % 3 == 0 ? 7e6 : 7e6 + random.nextInt(999))).repeat(width))
                .collect(Collectors.joining(",", "[", "]"));
    }

    private static String packet(Random random) {
        int start = 100 * random.nextInt(30);
        String interval = "'interval':'" + at(start) + "/" + at(start + 100 * random.nextInt(9)) + "',";
        String maybeInterval = random.nextInt(12) == 0 ? interval : "";
        return "{'id':'e" + random.nextInt(3) + "',"
                + switch (random.nextInt(40)) {
                    case 0 -> "'delete':true";
                    case 1, 2, 3, 4 -> "'position':{" + interval + "'delete':true}";
                    case 5 ->
                        "'position':{" + maybeInterval + "'cartographicDegrees':[8,47," + random.nextInt(99) + "]}";
                    case 6, 7 -> "'orientation':{'velocityReference':'#position'},'name':'n" + random.nextInt(9) + "'";
                    case 8, 9 ->
                        "'label':{'text':{" + interval + "'string':'t" + random.nextInt(2)
                                + "'}},'polyline':{'positions':{'references':['e0#position','e1#position']}}";
                    case 10, 11, 12, 13 ->
                        "'properties':{'fuel':{" + maybeInterval + "'epoch':'2025','number':" + samples(random, 1)
                                + "}}";
                    case 14 -> "'availability':'" + at(start / 9.0) + "/" + at(SECONDS) + "'";
                    case 15, 16, 17 ->
                        "'position':{'interpolationAlgorithm':'"
                                + List.of("LAGRANGE", "MONOTONE", "GEODESIC").get(random.nextInt(3))
                                + "','interpolationDegree':7,'maximumGap':50,'forwardExtrapolationType':'HOLD','cartesian':[]}";
                    default ->
                        "'position':{" + maybeInterval + "'epoch':'2025','cartesian':" + samples(random, 3) + "}";
                }
                + "}";
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void writesLateDataDeletesEvictionsAndRestartsGiveTheSameStates(long seed, @TempDir Path folders)
            throws IOException {
        Random random = new Random(seed);
        Path folder = folders.resolve("0");
        TestServer disk = new TestServer(storage.builder(30_000), folder);
        try (TestServer memory = new TestServer()) {
            for (int step = 0; step < 90; step++) {
                String packets = Stream.generate(() -> packet(random))
                        .limit(1 + random.nextInt(3))
                        .collect(Collectors.joining(","));
                assertThat(List.of(
                                disk.czml("d", packets).status(),
                                memory.czml("d", packets).status()))
                        .containsOnly(200);
                if (random.nextInt(40) == 0) {
                    String retention = "{\"retentionSeconds\":" + random.nextInt(1, 6) + "}";
                    assertThat(disk.put("d", retention)).isEqualTo(memory.put("d", retention));
                }
                int restart = random.nextInt(24);
                if (restart < 2) {
                    // A backup has no last checkpoint, so starting from one applies the journal as after a crash.
                    folder = restart == 0 ? disk.backUpInto(folders.resolve("copy" + step)) : folder;
                    disk.close();
                    disk = new TestServer(storage.builder(30_000), folder);
                }
                for (int i = 0; i < 2; i++) {
                    String time = at(random.nextInt(2 * SECONDS) / 2.0);
                    assertThat(disk.entities("d", time))
                            .as("step %d at %s", step, time)
                            .isEqualTo(memory.entities("d", time));
                }
            }
            for (String route : List.of(
                    "d",
                    "d/entities",
                    "d/samples?id=e0&limit=9999",
                    "d/samples?id=e1&property=properties.fuel&limit=9999")) {
                assertThat(disk.get(route)).isEqualTo(memory.get(route));
            }
            assertThat(disk.get("d/export").text().replace(",\n", "\n").lines())
                    .hasSameElementsAs(memory.get("d/export")
                            .text()
                            .replace(",\n", "\n")
                            .lines()
                            .toList());
            assertThat(storage.readingThreads).isNotEmpty();
        } finally {
            disk.close();
        }
    }
}
