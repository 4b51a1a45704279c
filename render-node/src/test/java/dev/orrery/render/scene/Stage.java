package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.render.testing.OpenGl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** For tests that place things by the pixel, in a black scene of 200 by 100 without the globe. */
@ExtendWith(OpenGl.class)
abstract class Stage {
    static final Camera SKYWARD = Camera.at(Cartographic.ofDegrees(8.5, 47.4, 500), 0.3, 1);

    Scene scene;

    @BeforeEach
    void openScene() {
        scene = OpenGl.scene(200, 100);
        scene.setGlobeShown(false);
        scene.setCamera(SKYWARD);
    }

    @AfterEach
    void closeScene() {
        scene.close();
    }

    Cartesian3 at(double x, double y) {
        return at(x, y, 1000);
    }

    Cartesian3 at(double x, double y, double distance) {
        return scene.camera().position().plus(scene.view().rayThrough(x, y).times(distance));
    }
}
