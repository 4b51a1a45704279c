package dev.orrery.render.internal.gl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.render.NoDisplayException;
import dev.orrery.render.OpenGlUnavailableException;
import dev.orrery.render.testing.JavaProcess;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class MissingOpenGlTest {
    static final class Attempts {
        private Attempts() {}

        public static void main(String[] arguments) {
            try {
                new Window("Orrery", 10, 10).close();
            } catch (NoDisplayException e) {
                System.out.println(e.getMessage());
            }
            try {
                Context.offscreen().close();
            } catch (OpenGlUnavailableException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void missingDisplayAndMissingDriverAreOneLineEach() throws IOException, InterruptedException {
        ProcessBuilder builder = JavaProcess.of(Attempts.class);
        builder.environment().put("__EGL_VENDOR_LIBRARY_FILENAMES", "/dev/null"); // leaves EGL with no driver
        Process process = builder.start();

        assertThat(process.inputReader().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("cannot open a window", "DISPLAY"),
                        line -> assertThat(line).contains("OpenGL 3.3 is not available", "libegl-mesa0"));
        assertThat(process.waitFor()).isZero();
    }
}
