package dev.orrery.client;

import dev.orrery.proto.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/** Copies one dataset to a new one, by way of CZML, which holds every sample exactly. */
final class Copy {
    private Copy() {}

    static IngestReport run(Dataset from, Dataset to) throws IOException {
        Duration retention = from.info().retention();
        if (holdsEntities(to)) {
            throw new OrreryException(
                    HttpURLConnection.HTTP_CONFLICT,
                    "the dataset " + Text.quote(to.name())
                            + " to copy to has entities already; delete it, or choose another name");
        }
        Path czml = Files.createTempFile("orrery-copy", ".czml");
        try {
            try (OutputStream out = Files.newOutputStream(czml)) {
                from.export("czml", out);
            }
            // The entities come last, whole or not at all, so a copy that has failed can be run again.
            for (String uri : from.assets().list()) {
                from.assets().get(uri).ifPresent(content -> to.assets().put(uri, content));
            }
            if (retention != null) {
                to.setRetention(retention);
            }
            try (InputStream content = Files.newInputStream(czml)) {
                return to.ingest(content, Map.of("format", "czml"));
            }
        } finally {
            Files.delete(czml);
        }
    }

    private static boolean holdsEntities(Dataset dataset) {
        try {
            return dataset.info().entities() > 0;
        } catch (OrreryException e) {
            if (e.status() == HttpURLConnection.HTTP_NOT_FOUND) {
                return false;
            }
            throw e;
        }
    }
}
