package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.render.Image;
import dev.orrery.render.geometry.PolygonGeometry;
import dev.orrery.render.testing.Gltf;
import dev.orrery.render.testing.Pixels;
import dev.orrery.time.JulianDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LightingTest extends Overhead {
    /** The Sun stands due south of the floor, and 42.7° high. */
    private static final JulianDate NOON = JulianDate.parse("2024-03-20T11:33:20Z");

    @Test
    void sunStandsOverTheTropicAtTheSolstice() {
        // The mean Sun was then at 132.75° west, and in late June the true one is about 0.45° behind it.
        Cartesian3 sun = Sun.directionAt(JulianDate.parse("2024-06-20T20:51:00Z"));

        assertThat(Math.toDegrees(Math.asin(sun.z()))).isCloseTo(23.438, within(0.01));
        assertThat(Math.toDegrees(Math.atan2(sun.y(), sun.x()))).isCloseTo(-132.75 + 0.45, within(0.03));
    }

    @Test
    void sunlightBringsNightToTheGlobeAndToShapes() {
        scene.setGlobeShown(true);
        add(Primitive.builder(List.of(tile("a", 0, 0, 1, Color.WHITE)), PerInstanceColorAppearance.DEFAULT));
        int plain = Pixels.brightness(picture(), 5, 5);

        scene.setSunlight(true);
        scene.setTime(NOON);
        Image day = picture();
        scene.setTime(NOON.plusHours(12));
        Image night = picture();

        assertThat(Pixels.brightness(day, 5, 5)).isCloseTo(plain, within(2));
        assertThat(Pixels.brightness(night, 5, 5)).isLessThan(plain / 3);
        assertThat(Pixels.brightness(day, 50, 50)).isGreaterThan(230);
        assertThat(Pixels.brightness(night, 50, 50)).isBetween(80, 120);
    }

    @ParameterizedTest
    @CsvSource({
        "ENABLED, ENABLED, true",
        "CAST_ONLY, RECEIVE_ONLY, true",
        "RECEIVE_ONLY, ENABLED, false",
        "DISABLED, ENABLED, false",
        "ENABLED, CAST_ONLY, false",
        "ENABLED, DISABLED, false"
    })
    void shadowFallsFromACasterOnAReceiver(ShadowMode above, ShadowMode below, boolean shadowed) {
        scene.setShadows(true);
        scene.setTime(NOON);
        add(flat(tile("roof", 0, -20, 25, Color.RED))).setShadows(above);
        GeometryInstance floor = new GeometryInstance(
                "floor", PolygonGeometry.of(square(0, 0, 0, 90)).withPerPositionHeight());
        add(flat(floor)).setShadows(below);

        Image picture = picture();

        assertColor(picture, 50, 43, shadowed ? 0x8C8C8C : 0xFFFFFF);
        assertColor(picture, 50, 28, 0xFFFFFF);
        assertColor(picture, 65, 43, 0xFFFFFF);
        assertColor(picture, 50, 78, 0xFF0000);
    }

    @Test
    void whatIsOutOfSightStillShadowsTheGlobe() {
        scene.setGlobeShown(true);
        scene.setTime(NOON);
        add(flat(tile("roof", -25, -325, 300, Color.RED))).setShadows(ShadowMode.CAST_ONLY);
        scene.add(new ModelCollection(ModelTest.read(new Gltf().glb()))).add("model", point(15, -325, 300));
        int sunny = Pixels.brightness(picture(), 25, 50);

        scene.setShadows(true);
        Image picture = picture();

        assertThat(Pixels.brightness(picture, 25, 50)).isLessThan(sunny * 2 / 3);
        assertThat(Pixels.brightness(picture, 72, 50)).isLessThan(sunny * 2 / 3);
        assertThat(Pixels.brightness(picture, 50, 50)).isCloseTo(sunny, within(2));
    }
}
