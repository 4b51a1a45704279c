package dev.orrery.render.scene;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.Color;
import dev.orrery.render.Image;
import dev.orrery.render.testing.OpenGl;
import dev.orrery.render.testing.Pixels;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OpenGl.class)
class GlobeTest {
    @Test
    void landAndSeaLieWhereTheAtlasHasThem() {
        try (Scene scene = OpenGl.scene(200, 200)) {
            assertThat(isSeaAt(scene, -74.15, 40.58, 30e3)).as("Staten Island").isFalse();
            assertThat(isSeaAt(scene, -74.02, 40.52, 30e3))
                    .as("Lower New York Bay")
                    .isTrue();
            assertThat(isSeaAt(scene, 179.95, 67, 30e3)).as("Chukotka").isFalse();
            assertThat(isSeaAt(scene, 51, 42, 30e3)).as("the Caspian").isTrue();
            assertThat(isSeaAt(scene, 10, 22, 20e6)).as("the Sahara").isFalse();
            assertThat(isSeaAt(scene, -140, 0, 20e6)).as("the Pacific").isTrue();
        }
    }

    @Test
    void coastIsSharpFromThirtyKilometres() {
        try (Scene scene = OpenGl.scene(200, 200)) {
            scene.setCamera(above(-73.7, 40.58, 30e3));

            Image picture = scene.screenshot();

            int land = picture.argb(100, 0);
            int sea = picture.argb(100, 199);
            assertThat(Pixels.near(land, sea)).isFalse();
            assertThat(IntStream.range(0, 200)
                            .map(y -> picture.argb(100, y))
                            .filter(pixel -> !Pixels.near(pixel, land) && !Pixels.near(pixel, sea)))
                    .hasSizeBetween(1, 4);
        }
    }

    @Test
    void globeHidesWhatIsBehindItButNotWhatSagsUnderItsSurface() {
        try (Scene scene = OpenGl.scene(200, 200)) {
            Camera camera = above(10, 30, 12e6);
            scene.setCamera(camera);
            Cartesian3 up = camera.up().times(1e6);
            scene.add(new Card(Cartesian3.ofDegrees(10, 30, 0), camera.right().times(1e6), up, "on", Color.RED));
            scene.add(
                    new Card(Cartesian3.ofDegrees(10, 30, -9e3), camera.right().times(2e6), up, "under", Color.WHITE));
            scene.add(
                    new Card(Cartesian3.ofDegrees(-170, -30, 0), camera.right().times(2e7), up, "far", Color.WHITE));

            assertThat(Pixels.count(scene.screenshot(), 0xFF0000)).isEqualTo(28 * 28);
            assertThat(scene.drillPick(100, 100)).containsExactly("on", "under");
            assertThat(scene.pick(150, 100)).isEmpty();
            assertThat(scene.pick(180, 100)).contains("far");
        }
    }

    private static boolean isSeaAt(Scene scene, double longitude, double latitude, double height) {
        scene.setCamera(above(longitude, latitude, height));
        Cartesian2 place = scene.view()
                .toWindow(Cartesian3.ofDegrees(longitude, latitude, 0))
                .orElseThrow();
        int pixel = scene.screenshot().argb((int) place.x(), (int) place.y());
        return (pixel & 0xFF) > ((pixel >> 16) & 0xFF) + 40;
    }

    private static Camera above(double longitude, double latitude, double height) {
        return Camera.at(Cartographic.ofDegrees(longitude, latitude, height), 0, -Math.PI / 2);
    }
}
