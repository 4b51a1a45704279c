package dev.orrery.server;

import static dev.orrery.server.Batching.at;
import static dev.orrery.server.Batching.publish;
import static dev.orrery.server.Batching.track;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataDirectoryTest {
    @TempDir
    Path folders;

    private static OrreryServer start(Path folder) throws IOException {
        return OrreryServer.builder().port(0).start(folder);
    }

    private static Path largest(Path folder, String suffix) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("db"))) {
            return files.filter(file -> file.toString().endsWith(suffix))
                    .max(Comparator.comparingLong(file -> file.toFile().length()))
                    .orElseThrow();
        }
    }

    private static void flipBit(Path file, double fraction) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[(int) (bytes.length * fraction)] ^= 4;
        Files.write(file, bytes);
    }

    /** A folder as a crash would leave it, with three batches in the log. */
    private Path crashed() throws Exception {
        try (TestServer server = new TestServer(OrreryServer.builder(), folders.resolve("data"));
                TestSocket feed = new TestSocket(server, "d")) {
            for (String id : List.of("a", "b", "c")) {
                feed.ask(publish(track(id, 0, 100)));
            }
            Path copy = Files.createDirectories(folders.resolve("copy/db")).getParent();
            try (Stream<Path> files = Files.walk(folders.resolve("data"))) {
                for (Path file : files.filter(Files::isRegularFile)
                        .filter(file -> !file.endsWith("LOCK"))
                        .toList()) {
                    Files.copy(file, copy.resolve(folders.resolve("data").relativize(file)));
                }
            }
            return copy;
        }
    }

    @Test
    void tornTailLosesOnlyTheBatchThatWasBeingWritten() throws Exception {
        Path folder = crashed();
        try (FileChannel log = FileChannel.open(largest(folder, ".log"), StandardOpenOption.WRITE)) {
            log.truncate(log.size() - 100);
        }
        try (TestServer server = new TestServer(OrreryServer.builder(), folder)) {
            assertThat(server.entities("d", at(99)))
                    .extracting(entity -> entity.get("id").asText())
                    .containsExactly("a", "b");
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.95})
    void flippedBitInTheLogStopsTheStart(double where) throws Exception {
        Path folder = crashed();
        flipBit(largest(folder, ".log"), where);
        assertThatThrownBy(() -> start(folder))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("checksum")
                .hasMessageContaining("restore it from a backup");
    }

    @Test
    void flippedBitInAChunkIsReportedWithWhatItAffectsAndTheRestIsServed() throws Exception {
        Path folder = folders.resolve("data");
        try (TestServer server = new TestServer(OrreryServer.builder(), folder);
                TestSocket feed = new TestSocket(server, "d")) {
            feed.ask(publish(track("a", 0, 20_000)));
            feed.ask(publish(track("b", 0, 10)));
        }
        start(folder).close(); // moves the log into tables
        try (Stream<Path> files = Files.list(folder.resolve("db"))) {
            for (Path table : files.filter(file ->
                            file.toString().endsWith(".sst") && file.toFile().length() > 50_000)
                    .toList()) {
                flipBit(table, 0.5);
            }
        }
        try (TestServer server = new TestServer(OrreryServer.builder(), folder)) {
            TestServer.Reply reply = server.get("d/samples?id=a&limit=20000");
            assertThat(reply.status()).isEqualTo(500);
            assertThat(reply.detail())
                    .contains("dataset 'd', entity 'a', property 'position', near 2025-01-01T0", "damaged");
            assertThat(server.entities("d", at(5))).hasSize(2);
            assertThat(server.czml("d", "{'id':'a','position':{'delete':true}}").status())
                    .isEqualTo(200);
            server.checkpoint();
            assertThat(server.get("d/samples?id=a").json().get("samples")).isEmpty();
        }
    }

    @Test
    void folderThatIsInUseNewerOrForeignIsRefusedUntouched() throws IOException {
        Path folder = folders.resolve("data");
        try (TestServer first = new TestServer(OrreryServer.builder(), folder)) {
            assertThatThrownBy(() -> start(folder)).hasMessageContaining("in use by another server");
            assertThat(first.czml("d", "{'id':'a','name':'A'}").status()).isEqualTo(200);
        }
        Path newer = Files.createDirectory(folders.resolve("newer"));
        Files.writeString(newer.resolve("FORMAT"), "orrery-data 2\n");
        assertThatThrownBy(() -> start(newer)).hasMessageContaining("format 2");
        assertThat(newer.toFile().list()).containsExactly("FORMAT");
        assertThatThrownBy(() -> start(folders)).hasMessageContaining("is not Orrery's");
    }
}
