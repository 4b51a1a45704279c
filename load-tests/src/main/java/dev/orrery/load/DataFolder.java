package dev.orrery.load;

import dev.orrery.server.internal.disk.DataDirectory;
import dev.orrery.server.internal.format.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary data directory, which is deleted on closing. */
final class DataFolder implements AutoCloseable {
    final Path path = Files.createTempDirectory("orrery-load");

    DataFolder() throws IOException {}

    /** Its size once RocksDB has compacted it. No server may be running on it. */
    long compactedBytes() throws IOException {
        try (DataDirectory directory = DataDirectory.open(path)) {
            directory.storage().reclaim(new byte[] {0}, Keys.END);
        }
        try (Stream<Path> files = Files.walk(path)) {
            return files.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
