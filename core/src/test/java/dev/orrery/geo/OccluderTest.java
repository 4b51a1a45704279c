package dev.orrery.geo;

import static dev.orrery.testing.ReferenceCases.cartesian;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.orrery.testing.ReferenceCases;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OccluderTest {
    private static final BoundingSphere UNIT = new BoundingSphere(Cartesian3.ZERO, 1);

    @Test
    void agreesWithTheReferenceCases() {
        assertThat(ReferenceCases.read("occluder")).hasSize(200).allSatisfy(row -> {
            Occluder occluder = new Occluder(sphere(row.get("occluder")), cartesian(row.get("camera")));
            BoundingSphere occludee = sphere(row.get("occludee"));
            assertThat(occluder.isPointVisible(occludee.center()))
                    .isEqualTo(row.get("pointVisible").asBoolean());
            assertThat(occluder.isBoundingSphereVisible(occludee))
                    .isEqualTo(row.get("sphereVisible").asBoolean());
        });
    }

    @Test
    void tellsHiddenFromPartlyAndFullyVisible() {
        Occluder occluder = new Occluder(UNIT, new Cartesian3(0, 0, 10));
        assertThat(occluder.visibility(new BoundingSphere(new Cartesian3(0, 0, -10), 1.9)))
                .isEqualTo(Visibility.NONE);
        assertThat(occluder.visibility(new BoundingSphere(new Cartesian3(0, 0, -10), 2.1)))
                .isEqualTo(Visibility.PARTIAL);
        assertThat(occluder.visibility(new BoundingSphere(new Cartesian3(0, 0, 1.5), 0.6)))
                .isEqualTo(Visibility.PARTIAL);
        assertThat(occluder.visibility(new BoundingSphere(new Cartesian3(0, 0, 1.5), 0.4)))
                .isEqualTo(Visibility.FULL);
    }

    @Test
    void nothingIsHiddenFromACameraInside() {
        assertThat(new Occluder(UNIT, Cartesian3.ZERO).isPointVisible(new Cartesian3(5, 0, 0)))
                .isTrue();
    }

    @Test
    void whereTheOccludeePointIsHiddenSoIsTheRectangle() {
        Cartesian3 point = Occluder.occludeePoint(Rectangle.ofDegrees(170, 10, -160, 40), Ellipsoid.WGS84)
                .orElseThrow();
        BoundingSphere earth = new BoundingSphere(Cartesian3.ZERO, Ellipsoid.WGS84.polarRadius());
        Random random = new Random(1);
        int hidden = 0;
        for (int i = 0; i < 2000; i++) {
            Occluder occluder = new Occluder(
                    earth,
                    Cartesian3.ofDegrees(
                            random.nextDouble(-180, 180), random.nextDouble(-90, 90), random.nextDouble(2e7)));
            if (!occluder.isPointVisible(point)) {
                hidden++;
                assertThat(occluder.isPointVisible(
                                Cartesian3.ofDegrees(random.nextDouble(170, 200), random.nextDouble(10, 40), 0)))
                        .isFalse();
            }
        }
        assertThat(hidden).isGreaterThan(500);
    }

    @Test
    void positionsOnOppositeSidesHaveNoOccludeePoint() {
        Cartesian3 top = new Cartesian3(0, 0, 1);
        assertThat(Occluder.occludeePoint(UNIT, top, List.of(top, top.times(-1))))
                .isEmpty();
    }

    private static BoundingSphere sphere(JsonNode array) {
        return new BoundingSphere(cartesian(array), array.get(3).asDouble());
    }
}
