package dev.orrery.geo;

import static dev.orrery.testing.ReferenceCases.cartesian;
import static dev.orrery.testing.ReferenceCases.quaternion;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.orrery.testing.ReferenceCases;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class GeodesyTest {
    private static final List<JsonNode> CASES = ReferenceCases.read("geodesy");

    @Test
    void conversionsAgreeWithCesiumToAMicrometre() {
        assertThat(CASES).hasSize(100).allSatisfy(row -> {
            Cartesian3 degrees = cartesian(row.get("degrees"));
            Cartesian3 fixed = cartesian(row.get("fixed"));
            assertThat(Cartesian3.ofDegrees(degrees.x(), degrees.y(), degrees.z())
                            .distanceTo(fixed))
                    .isLessThan(1e-6);
            assertThat(Cartographic.of(fixed).latitudeDegrees()).isCloseTo(degrees.y(), within(1e-11));
            assertThat(Cartographic.of(fixed).height()).isCloseTo(degrees.z(), within(1e-6));
        });
    }

    @Test
    void attitudesAgreeWithCesiumToANanoradian() {
        assertThat(CASES).filteredOn(row -> row.has("orientation")).isNotEmpty().allSatisfy(row -> {
            Cartesian3 angles = cartesian(row.get("headingPitchRollDegrees"));
            Quaternion actual = Transforms.headingPitchRollQuaternion(
                    cartesian(row.get("fixed")), HeadingPitchRoll.ofDegrees(angles.x(), angles.y(), angles.z()));
            assertThat(actual.angleTo(quaternion(row.get("orientation")))).isLessThan(1e-9);
        });
    }

    @Property(seed = "1")
    void placesRoundTripFromDeepUndergroundToTheMoon(
            @ForAll @DoubleRange(min = -180, max = 180) double longitude,
            @ForAll @DoubleRange(min = -90, max = 90) double latitude,
            @ForAll @DoubleRange(min = -6e6, max = 4e8) double height) {
        Cartesian3 position = Cartesian3.ofDegrees(longitude, latitude, height);
        assertThat(Cartographic.of(position).toCartesian().distanceTo(position)).isLessThan(1e-6);
    }

    @Test
    void positionsNearTheCentreHaveFinitePlaces() {
        for (Cartesian3 position : List.of(Cartesian3.ZERO, new Cartesian3(1, 2, 3), new Cartesian3(42697.67, 0, 0))) {
            assertThat(Cartographic.of(position).height()).isBetween(-6.38e6, -6.3e6);
        }
    }

    @Test
    void rectangleCrossesTheAntimeridianAndHoldsItsPole() {
        Rectangle pacific = Rectangle.ofDegrees(170, 0, -170, 90);
        assertThat(pacific.contains(Cartographic.ofDegrees(-175, 10, 0))).isTrue();
        assertThat(pacific.contains(Cartographic.ofDegrees(175, 10, 0))).isTrue();
        assertThat(pacific.contains(Cartographic.ofDegrees(0, 10, 0))).isFalse();
        assertThat(pacific.contains(Cartographic.ofDegrees(0, 90, 0))).isTrue();
    }
}
