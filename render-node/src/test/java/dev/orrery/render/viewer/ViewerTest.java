package dev.orrery.render.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.client.OrreryClient;
import dev.orrery.client.Publisher;
import dev.orrery.entity.Entity;
import dev.orrery.entity.PointGraphics;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.Color;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.testing.JavaProcess;
import dev.orrery.render.testing.OpenGl;
import dev.orrery.server.OrreryServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@ExtendWith(OpenGl.class)
class ViewerTest {
    /** Shows "west" in the middle of the window and "east" 123 pixels to its right, and prints what is clicked. */
    static final class Program {
        private Program() {}

        public static void main(String[] arguments) {
            try (OrreryClient client = OrreryClient.connect(arguments[0]);
                    Viewer viewer = Viewer.open(client.dataset("buoys"))) {
                viewer.scene().setCamera(Camera.at(Cartographic.ofDegrees(-30, 0, 100_000), 0, -Math.PI / 2));
                viewer.setPickListener((x, y, id) -> {
                    System.out.println("picked " + id);
                    if (x < 10) {
                        viewer.stop();
                    }
                });
                viewer.run();
            }
        }
    }

    private VirtualDesktop desktop;
    private BufferedReader output;

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // a blocked read ignores interruption
    void windowShowsTheDataAndAnswersTheMouse(@TempDir Path folder) throws IOException, InterruptedException {
        try (VirtualDesktop started = new VirtualDesktop(folder);
                OrreryServer server = OrreryServer.builder().port(0).startInMemory()) {
            desktop = started;
            publishBuoys(server);
            Process viewer = desktop.start(JavaProcess.of(Program.class, server.url()));
            try {
                output = viewer.inputReader();
                String window = desktop.xdotool("search --sync --name ^Orrery.*buoys");
                desktop.xdotool("windowmove " + window + " 0 0");

                assertThat(click(640, 360)).isEqualTo("west");
                assertThat(click(763, 360)).isEqualTo("east");
                assertThat(desktop.pixel(640, 360)).isEqualTo(0xFF0000);

                desktop.xdotool("mousemove 300 200 mousedown 1 mousemove 250 250 mousemove 200 300 mouseup 1");
                assertThat(click(640, 360)).isEqualTo("null");
                assertThat(click(540, 460)).isEqualTo("west");
                assertThat(desktop.pixel(540, 460)).isEqualTo(0xFF0000);

                desktop.xdotool("click 4 click 4"); // two steps of the wheel make everything 1 / 0.64 times as large
                assertThat(click(540 + 192, 460)).isEqualTo("east");
                assertThat(click(540, 460)).isEqualTo("west");

                desktop.xdotool("windowsize --sync " + window + " 640 360");
                assertThat(click(270, 230)).isEqualTo("west");

                click(1, 1);
                assertThat(viewer.waitFor()).isZero();
            } finally {
                viewer.destroyForcibly();
            }
        }
    }

    private static void publishBuoys(OrreryServer server) {
        try (OrreryClient client = OrreryClient.connect(server.url());
                Publisher publisher = client.dataset("buoys").publisher()) {
            Map.of("west", -30.0, "east", -29.9).forEach((id, longitude) -> {
                publisher.set(id, Entity.POSITION, Cartesian3.ofDegrees(longitude, 0, 0));
                publisher.set(id, PointGraphics.PIXEL_SIZE, 12.0);
                publisher.set(id, PointGraphics.COLOR, Color.RED);
            });
        }
    }

    private String click(int x, int y) throws IOException, InterruptedException {
        desktop.xdotool("mousemove " + x + " " + y + " click 1");
        String line = output.readLine();
        assertThat(line).startsWith("picked ");
        return line.substring("picked ".length());
    }
}
