package dev.orrery.render.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.testing.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** An X server of the test's own, with a mouse to move and a screen to read. */
final class VirtualDesktop implements AutoCloseable {
    private final Process server;
    private final Path screen;
    private final String display;

    VirtualDesktop(Path folder) throws IOException {
        Prerequisites.require(isInstalled("Xvfb") && isInstalled("xdotool"), "Xvfb and xdotool");
        screen = folder.resolve("Xvfb_screen0");
        server = new ProcessBuilder(
                        "Xvfb",
                        "-displayfd",
                        "1",
                        "-nolisten",
                        "tcp",
                        "-noreset",
                        "-screen",
                        "0",
                        "1280x720x24",
                        "-fbdir",
                        folder.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        display = ":" + server.inputReader().readLine();
    }

    Process start(ProcessBuilder program) throws IOException {
        program.environment().put("DISPLAY", display);
        return program.start();
    }

    /** Runs commands that are separated by spaces, and returns what they print. */
    String xdotool(String commands) throws IOException, InterruptedException {
        Process process = start(new ProcessBuilder(("xdotool " + commands).split(" ", -1)).redirectErrorStream(true));
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    /** From the screen's memory, which is an XWD file: a header, a table of colours, and then rows of pixels. */
    int pixel(int x, int y) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(screen));
        int offset = file.getInt(0) + 12 * file.getInt(76) + y * file.getInt(48) + 4 * x;
        ByteOrder order = file.getInt(28) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        return file.order(order).getInt(offset) & 0xFFFFFF;
    }

    @Override
    public void close() {
        server.destroy();
        server.onExit().join();
    }

    private static boolean isInstalled(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
