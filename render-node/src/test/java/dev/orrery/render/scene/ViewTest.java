package dev.orrery.render.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class ViewTest {
    @Provide
    Arbitrary<View> views() {
        return Combinators.combine(
                        Arbitraries.doubles().between(-180, 180),
                        Arbitraries.doubles().between(-90, 90),
                        Arbitraries.doubles().between(0.3, 8.5),
                        Arbitraries.doubles().between(0, 6.28),
                        Arbitraries.doubles().between(-1.57, 0))
                .as((longitude, latitude, exponent, heading, pitch) -> new View(
                        Camera.at(Cartographic.ofDegrees(longitude, latitude, Math.pow(10, exponent)), heading, pitch),
                        800,
                        600));
    }

    @Property(tries = 300, seed = "1", edgeCases = EdgeCasesMode.NONE)
    void groundUnderAPixelIsOnTheEllipsoidInSightAndAtThatPixel(
            @ForAll("views") View view, @ForAll @IntRange(max = 800) int x, @ForAll @IntRange(max = 600) int y) {
        view.pickEllipsoid(x, y).ifPresent(ground -> {
            Cartesian2 pixel = view.toWindow(ground).orElseThrow();

            assertThat(Cartographic.of(ground).height()).isCloseTo(0, within(1e-3));
            assertThat(Math.hypot(pixel.x() - x, pixel.y() - y)).isLessThan(1e-3);
            assertThat(view.isBehindGlobe(ground.x(), ground.y(), ground.z())).isFalse();
            assertThat(view.mayShow(new BoundingSphere(ground, 0), 1)).isTrue();
        });
    }

    @Property(tries = 300, seed = "2", edgeCases = EdgeCasesMode.NONE)
    void farEndOfARayIsHiddenExactlyIfTheRayMeetsTheGround(
            @ForAll("views") View view, @ForAll @IntRange(max = 800) int x, @ForAll @IntRange(max = 600) int y) {
        Cartesian3 far = view.camera().position().plus(view.rayThrough(x, y).times(1e9));

        assertThat(view.isBehindGlobe(far.x(), far.y(), far.z()))
                .isEqualTo(view.pickEllipsoid(x, y).isPresent());
    }

    @Example
    void headingIsClockwiseFromNorthAndPitchIsUpward() {
        Camera east = Camera.at(Cartographic.ofDegrees(0, 0, 10), Math.PI / 2, Math.PI / 6);

        assertThat(east.direction().distanceTo(new Cartesian3(0.5, Math.sqrt(0.75), 0)))
                .isLessThan(1e-12);
        assertThatThrownBy(() -> new Camera(Cartesian3.ZERO, east.up(), east.up()))
                .hasMessageContaining("two different directions");
    }
}
