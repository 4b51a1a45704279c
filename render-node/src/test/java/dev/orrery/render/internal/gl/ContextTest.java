package dev.orrery.render.internal.gl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.graphics.Color;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.Image;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.testing.OpenGl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(OpenGl.class)
class ContextTest {
    private static final Image CORNERS = Image.of(2, 2, new int[] {0xFFFF0000, 0xFF00FF00, 0xFF0000FF, 0x80FFFFFF});

    private final Context context = OpenGl.context();

    @Test
    void imageKeepsItsOrientationThroughFileTextureAndFramebuffer(@TempDir Path folder) throws IOException {
        CORNERS.writePng(folder.resolve("corners.png"));
        Image decoded = Image.decode(Files.readAllBytes(folder.resolve("corners.png")), 2);
        Buffer corners = new Buffer(context, BufferUsage.STATIC_DRAW).set(new float[] {-1, -1, 3, -1, -1, 3});
        List<VertexAttribute> attributes = List.of(VertexAttribute.of(0, corners, 2, ComponentDatatype.FLOAT));
        try (Texture texture = Texture.of(context, decoded, Sampler.MIPMAPPED);
                Framebuffer target = new Framebuffer(context, 2, 2, 1);
                ShaderProgram program = new ShaderProgram(context, source("TEXTURED"));
                VertexArray screen = new VertexArray(context, PrimitiveType.TRIANGLES, attributes, null)) {
            target.clear(Color.BLACK);
            context.draw(program.set("u_image", texture), RenderState.OPAQUE, screen);

            for (int i = 0; i < 4; i++) {
                assertThat(target.read(i % 2, i / 2, 1, 1).argb(0, 0)).isEqualTo(CORNERS.argb(i % 2, i / 2));
            }
        }
    }

    @Test
    void brokenAndOversizedImagesAreRefused(@TempDir Path folder) throws IOException {
        CORNERS.writePng(folder.resolve("corners.png"));
        byte[] file = Files.readAllBytes(folder.resolve("corners.png"));

        assertThatThrownBy(() -> Image.decode(file, 1)).hasMessageContaining("2x2 pixels, and the limit is 1");
        assertThatThrownBy(() -> Image.decode(Arrays.copyOf(file, 45), 2)).hasMessageContaining("cannot read");
        assertThatThrownBy(() -> Image.decode(new byte[9], 2)).hasMessageContaining("not a PNG");
    }

    @Test
    void compileErrorNamesTheFile() {
        assertThatThrownBy(() -> new ShaderProgram(context, source("BROKEN")))
                .hasMessageContaining("cannot compile test/flat.frag");
    }

    @Test
    void anotherThreadIsTurnedAwayBeforeItReachesTheDriver() {
        assertThatThrownBy(() -> CompletableFuture.runAsync(context::checkErrors, task -> new Thread(task).start())
                        .join())
                .hasMessageContaining("the context belongs to thread");
    }

    @Test
    void twoContextsShareOneThread() {
        try (Framebuffer first = new Framebuffer(context, 1, 1, 1)) {
            first.clear(Color.RED);
            try (Context other = Context.offscreen();
                    Framebuffer second = new Framebuffer(other, 1, 1, 1)) {
                second.clear(Color.WHITE);
            }

            assertThat(first.read().argb(0, 0)).isEqualTo(0xFFFF0000);
        }
    }

    private static ShaderSource source(String define) {
        return ShaderSource.of("test/flat.vert", "test/flat.frag", define);
    }
}
