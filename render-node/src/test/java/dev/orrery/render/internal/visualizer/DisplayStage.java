package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Quaternion;
import dev.orrery.property.Quality;
import dev.orrery.property.Track;
import dev.orrery.render.Image;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.scene.Scene;
import dev.orrery.render.testing.OpenGl;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** For tests of visualizers: a display in a black scene of 200 by 100, looking down from 1 km above the ground. */
@ExtendWith(OpenGl.class)
abstract class DisplayStage {
    static final JulianDate NOON = JulianDate.parse("2024-03-20T12:00:00Z");

    final List<String> warnings = new ArrayList<>();
    final CountDownLatch woken = new CountDownLatch(1);
    Scene scene;
    EntityDisplay display;

    @BeforeEach
    void openDisplay() {
        scene = OpenGl.scene(200, 100, woken::countDown);
        scene.setGlobeShown(false);
        scene.setCamera(Camera.at(Cartographic.ofDegrees(8.5, 47.4, 1000), 0, -Math.PI / 2));
        display = new EntityDisplay(scene, this::track, this::asset, warnings::add);
    }

    @AfterEach
    void closeScene() {
        scene.close();
    }

    CompletableFuture<Track> track(String id, TimeInterval<Void> span, double tolerance) {
        return CompletableFuture.failedFuture(new IllegalStateException("this test has no tracks"));
    }

    byte[] asset(String uri) throws IOException {
        return AssetSource.NONE.read(uri);
    }

    /** The place on the ground that is seen at a pixel. */
    Cartesian3 at(double x, double y) {
        return scene.view().pickEllipsoid(x, y).orElseThrow();
    }

    Image picture() {
        display.update(new Moment(NOON, Quaternion.IDENTITY, false, true));
        return scene.screenshot();
    }

    static EntityState state(String id, Cartesian3 position, Map<PropertyKey<?>, Object> values) {
        return EntityState.of(id, position, position == null ? null : Quality.MEASURED, null, values);
    }

    static void move(DisplayedEntity entity, Cartesian3 position) {
        entity.move(position.x(), position.y(), position.z(), null);
    }
}
