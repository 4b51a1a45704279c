package dev.orrery.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file is searched for the keys of URIs before it is parsed, and that search must miss none. */
class AssetFilesTest {
    private static final String PACKET = "{\"billboard\":{\"image\":\"a.gif\"}}";

    @TempDir
    Path folder;

    private List<String> namedBy(byte[] czml) throws IOException {
        Files.writeString(folder.resolve("a.gif"), "GIF89a");
        List<String> paths = new ArrayList<>();
        new AssetFiles(Files.write(folder.resolve("f.czml"), czml), (path, content) -> paths.add(path), paths::add)
                .putAll();
        return paths;
    }

    @Test
    void keyIsFoundWhereverABlockEnds() throws IOException {
        for (int padding = (1 << 16) - 32; padding < 1 << 16; padding++) {
            assertThat(namedBy((" ".repeat(padding) + PACKET).getBytes(UTF_8))).containsExactly("a.gif");
        }
    }

    @Test
    void keyIsFoundWhenEscapedOrInUtf16() throws IOException {
        assertThat(namedBy(PACKET.replace("image", "\\u0069mage").getBytes(UTF_8)))
                .containsExactly("a.gif");
        assertThat(namedBy(PACKET.getBytes(StandardCharsets.UTF_16LE))).containsExactly("a.gif");
        assertThat(namedBy(PACKET.replace("image", "scale").getBytes(UTF_8))).isEmpty();
    }
}
