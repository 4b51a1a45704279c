package dev.orrery.render.internal.visualizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssetsTest {
    private static final byte[] MEBIBYTE_IMAGE = Pixels.png(512, 512, 0);

    private final List<String> asked = new CopyOnWriteArrayList<>();
    private final List<String> refreshed = new ArrayList<>();
    private volatile boolean uploaded = true;
    private long nanos;
    private final Assets assets = new Assets(this::read, () -> {}, 5 << 19, () -> nanos);

    @AfterEach
    void close() {
        assets.close();
    }

    @Test
    void whatIsInUseIsBoundedAndWhatIsNotMakesRoom() {
        for (String name : List.of("a", "b", "c")) {
            assertThat(assets.get(Image.class, name + ".png", name)).isNull();
        }
        assets.update(true, refreshed::add);
        assertThat(refreshed).containsExactly("a", "b", "c");
        assertThatThrownBy(() -> assets.get(Image.class, "c.png", "c")).hasMessageContaining("limit of 2 MiB");

        assets.release("a");
        passSeconds(2);

        assertThat(assets.get(Image.class, "b.png", "b")).isNotNull();
        assertThat(assets.get(Image.class, "c.png", "c")).isNotNull();
        assertThat(assets.get(Image.class, "a.png", "a")).isNull();
    }

    @Test
    void missingAssetIsAskedForAgainLessAndLessOften() {
        uploaded = false;
        assets.get(Image.class, "late.png", "a");
        for (int second = 0; second <= 13; second++) {
            passSeconds(1);
        }
        assertThat(asked).hasSize(3);
        assertThatThrownBy(() -> assets.get(Image.class, "late.png", "a")).hasMessageContaining("not yet");

        uploaded = true;
        passSeconds(1);

        assertThat(assets.get(Image.class, "late.png", "a")).isNotNull();
    }

    @Test
    void whatNobodyWantsAnyMoreIsNotLoaded() {
        assets.get(Image.class, "a.png", "a");
        assets.release("a");
        passSeconds(1);

        assertThat(asked).isEmpty();
        assertThat(assets.isBusy()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "a.gltf, b.bin, b.bin",
        "m/a.gltf#x/y, t/b c.png, m/t/b c.png",
        "m/a.gltf, /etc/passwd, /etc/passwd",
        "m/a.gltf, file:b.bin, file:b.bin",
        "https://h:1/m/a.gltf?k=/, b.bin, https://h:1/m/b.bin",
        "https://h:1/m/a.gltf, /b.bin, https://h:1/b.bin",
        "https://h/m/a.gltf, //g/b.bin, https://g/b.bin"
    })
    void referenceIsResolvedAgainstItsFile(String base, String reference, String resolved) {
        assertThat(Uris.resolve(base, reference)).isEqualTo(resolved);
    }

    private void passSeconds(int seconds) {
        nanos += TimeUnit.SECONDS.toNanos(seconds);
        assets.update(true, refreshed::add);
    }

    private byte[] read(String uri) throws IOException {
        asked.add(uri);
        if (!uploaded) {
            throw new IOException("not yet");
        }
        return MEBIBYTE_IMAGE;
    }
}
