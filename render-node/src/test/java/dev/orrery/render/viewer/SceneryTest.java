package dev.orrery.render.viewer;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryClient;
import dev.orrery.geo.Cartographic;
import dev.orrery.render.Image;
import dev.orrery.render.internal.visualizer.AssetSource;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.scene.Scene;
import dev.orrery.render.testing.OpenGl;
import dev.orrery.render.testing.Pixels;
import dev.orrery.server.OrreryServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against two web servers of its own: the one that the user names, and a stranger. */
class SceneryTest {
    private static final byte[] RED = Pixels.png(4, 4, 0xFFFF0000);

    private final Web named = new Web();
    private final Web stranger = new Web();

    @TempDir
    Path folder;

    /** Answers {@code /to?URL} with a redirect, {@code /endless} without end, level 0 to 2 in red, and the rest 404. */
    private static final class Web {
        final List<String> asked = new CopyOnWriteArrayList<>();
        final HttpServer server;

        Web() {
            try {
                server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            server.createContext("/", this::answer);
            server.start();
        }

        String url(String path) {
            return "http://127.0.0.1:" + server.getAddress().getPort() + path;
        }

        private void answer(HttpExchange exchange) throws IOException {
            try (exchange) {
                String path = exchange.getRequestURI().getPath();
                asked.add(path);
                if (path.endsWith("/to")) {
                    exchange.getResponseHeaders()
                            .set("Location", exchange.getRequestURI().getRawQuery());
                    exchange.sendResponseHeaders(302, -1);
                } else if (path.endsWith("/endless")) {
                    exchange.sendResponseHeaders(200, 0);
                    for (int mebibytes = 0; mebibytes < 100; mebibytes++) {
                        exchange.getResponseBody().write(new byte[1 << 20]);
                    }
                } else if (path.matches("/[0-2]/\\d/\\d\\.png|.*/red.*")) {
                    exchange.sendResponseHeaders(200, RED.length);
                    exchange.getResponseBody().write(RED);
                } else {
                    exchange.sendResponseHeaders(path.contains("broken") ? 500 : 404, -1);
                }
            }
        }
    }

    @AfterEach
    void stopServers() {
        named.server.stop(0);
        stranger.server.stop(0);
        assertThat(stranger.asked)
                .as("requests to an address that nobody allowed")
                .isEmpty();
    }

    @Test
    void tilesComeFromATemplateAndAreCredited() {
        Scenery scenery = Scenery.DEFAULT.withTiles(named.url("/{z}/{x}/{y}.png?key=secret"), 4);

        assertColor(pictureOfSydney(scenery), 20, 20, 0xFF0000);
        assertThat(named.asked).containsExactly("/4/14/9.png", "/3/7/4.png", "/2/3/2.png");
        assertThat(scenery.attribution()).contains("Map tiles from 127.0.0.1");
        assertThat(scenery.withAttribution("© Us\n").attribution()).contains("© Us\\u000a");
        assertThat(Scenery.DEFAULT.attribution()).isEmpty();
    }

    @Test
    void tilesComeFromAFolderWithRowsFromEitherPole() throws IOException {
        Files.write(Files.createDirectories(folder.resolve("3/7")).resolve("4.jpg"), RED);
        Files.write(folder.resolve("3/7/3.png"), Pixels.png(4, 4, 0xFF0000FF));

        assertColor(pictureOfSydney(Scenery.DEFAULT.withTiles(folder.toString())), 20, 20, 0xFF0000);
        assertColor(pictureOfSydney(Scenery.DEFAULT.withTiles(folder + "/{z}/{x}/{-y}.png")), 20, 20, 0x0000FF);
    }

    @Test
    void troubleWithTilesIsToldOnceAndWithoutTheKey() throws IOException {
        List<String> warnings = new ArrayList<>();
        for (String path :
                List.of("/broken/{z}{x}{y}?secret", "/{z}{x}{y}/to?" + stranger.url("/red"), "/{z}{x}{y}/endless")) {
            MapTiles tiles = new MapTiles(TileAddress.parse(named.url(path)), List.of(), warnings::add);
            assertThatThrownBy(() -> tiles.read(1, 0, 1)).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> tiles.read(1, 1, 1)).isInstanceOf(IOException.class);
        }

        assertThat(warnings)
                .satisfiesExactly(
                        warning -> assertThat(warning)
                                .contains("1/0/1", "status 500")
                                .doesNotContain("secret"),
                        warning -> assertThat(warning).contains("redirected", "--allow-remote " + stranger.url("/")),
                        warning -> assertThat(warning).contains("limit of 4 MiB"));
    }

    @ParameterizedTest
    @CsvSource({
        "https://example.com/tiles, needs {z}",
        "https://{s}.example.com/{z}/{x}/{y}.png, in place of {s}",
        "ftp://example.com/{z}/{x}/{y}.png, must begin with http",
        "no-such-folder, neither a folder nor"
    })
    void mistakenTemplateIsRefusedAtOnce(String text, String message) {
        assertThatThrownBy(() -> Scenery.DEFAULT.withTiles(text)).hasMessageContaining(message);
    }

    @Test
    void assetsComeFromTheDatasetAndFromAllowedAddressesOnly() throws IOException {
        Path secret = Files.write(folder.resolve("secret.png"), RED);
        try (OrreryServer server = OrreryServer.builder().port(0).startInMemory();
                OrreryClient client = OrreryClient.connect(server.url())) {
            Dataset dataset = client.dataset("fleet");
            dataset.assets().put("icons/a b.png", RED);
            AssetSource assets =
                    Scenery.DEFAULT.allowingRemote(named.url("/public")).assetsOf(dataset);

            assertThat(assets.read("models/../icons/a%20b.png")).isEqualTo(RED);
            assertThatThrownBy(() -> assets.read("b.png"))
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining("no such asset");
            assertThat(assets.read(named.url("/public/red dot.png"))).isEqualTo(RED);
            assertThat(assets.read(named.url("/public/to?red.png"))).isEqualTo(RED);
            for (String uri : List.of(
                    secret.toString(),
                    secret.toUri().toString(),
                    "../secret.png",
                    stranger.url("/public/red.png"),
                    stranger.url("/public/red.png").replace("http:", ""),
                    stranger.url("/").replace("//", named.url("@").replace("http:", "")),
                    named.url("/public-not/red.png"),
                    named.url("/public/../red.png"),
                    named.url("/public/%2e%2e/red.png"),
                    named.url("/public/..%5cred.png"),
                    named.url("/public/to?/red.png"),
                    named.url("/public/to?" + stranger.url("/public/red.png")),
                    named.url("/public/to?" + secret.toUri()),
                    named.url("/public/" + "to?".repeat(7) + "red.png"),
                    named.url("/public/endless"))) {
                assertThatThrownBy(() -> assets.read(uri), uri).isInstanceOf(IllegalArgumentException.class);
            }
            assertThatThrownBy(() -> Scenery.DEFAULT.assetsOf(dataset).read(stranger.url("/red.png")))
                    .hasMessageContaining("--allow-remote");
            assertThat(named.asked).allMatch(path -> path.startsWith("/public/") && !path.contains(".."));
        }
    }

    private static Image pictureOfSydney(Scenery scenery) {
        try (Scene scene = OpenGl.scene(40, 40)) {
            scene.setCamera(Camera.at(Cartographic.ofDegrees(151.2, -33.86, 3000), 0, -Math.PI / 2));
            scenery.applyTo(scene);
            return scene.screenshot();
        }
    }
}
