package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.NearFarScalar;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PointPrimitiveCollectionTest extends Stage {
    private static final Color BLUE = Color.ofRgb(0x0000FF);

    private PointPrimitiveCollection points;

    @BeforeEach
    void addCollection() {
        points = scene.add(new PointPrimitiveCollection());
    }

    @Test
    void pointIsRoundWithItsOutlineOutsideItsSize() {
        PointPrimitive point = points.add("a", at(100, 50));
        point.setPixelSize(20);
        point.setOutline(Color.RED, 5);

        Image picture = scene.screenshot();

        assertThat(Pixels.extent(picture, 0xFFFFFF)).isEqualTo(new Rectangle(90, 40, 20, 20));
        assertThat(Pixels.extent(picture, 0xFF0000)).isEqualTo(new Rectangle(85, 35, 30, 30));
        assertThat(scene.pick(113, 50)).contains("a");
        assertThat(scene.pick(113, 63)).isEmpty();
    }

    @Test
    void pointWhoseMiddleIsOffTheScreenStillShowsItsEdge() {
        points.add("a", at(-5, 50)).setPixelSize(20);

        assertThat(Pixels.extent(scene.screenshot(), 0xFFFFFF).width).isEqualTo(5);
    }

    @Test
    void distanceScalesFadesAndHides() {
        points.add("scaled", at(50, 50)).setScaleByDistance(new NearFarScalar(1, 1, 500, 3));
        points.add("faded", at(100, 50)).setTranslucencyByDistance(new NearFarScalar(1, 1, 500, 0.5));
        points.add("hidden", at(150, 50)).setDistanceDisplayCondition(new DistanceDisplayCondition(0, 500));

        Image picture = scene.screenshot();

        assertThat(Pixels.extent(picture, 0xFFFFFF)).isEqualTo(new Rectangle(35, 35, 30, 30));
        assertColor(picture, 100, 50, 0x808080);
        assertThat(scene.pick(150, 50)).isEmpty();
    }

    @Test
    void translucentPointsBlendFromBackToFront() {
        points.add("near", at(100, 50, 10)).setColor(Color.RED.withAlpha(0.5));
        points.add("far", at(100, 50, 20)).setColor(BLUE.withAlpha(0.5));

        assertColor(scene.screenshot(), 100, 50, 0x800040);
        assertThat(scene.drillPick(100, 50)).containsExactly("near", "far");
    }

    @Test
    void pointIsTintedByGlassInFrontAndNotByGlassBehind() {
        points.add("behind", at(92, 50, 20));
        points.add("before", at(108, 50, 5));
        scene.add(Card.facing(SKYWARD, 10, "glass", BLUE.withAlpha(0.5)));

        Image picture = scene.screenshot();

        assertColor(picture, 92, 50, 0x8080FF);
        assertColor(picture, 108, 50, 0xFFFFFF);
    }

    @Test
    void shipIsWholeUpToTheHorizonAndGoneBeyondIt() {
        scene.setGlobeShown(true);
        scene.setCamera(Camera.at(Cartographic.ofDegrees(-30, 0, 100), 0, 0)); // the horizon is 0.32° away
        PointPrimitive ship = points.add("ship", Cartesian3.ofDegrees(-30, 0.3, 0));
        ship.setColor(Color.RED);
        assertThat(Pixels.extent(scene.screenshot(), 0xFF0000).height).isBetween(9, 10);

        ship.setPosition(Cartesian3.ofDegrees(-30, 0.35, 0));
        assertThat(Pixels.count(scene.screenshot(), 0xFF0000)).isZero();

        ship.setDisableDepthTestDistance(Double.POSITIVE_INFINITY);
        assertThat(Pixels.count(scene.screenshot(), 0xFF0000)).isPositive();
    }

    @Test
    void removingOnePointLeavesTheOthersWhereTheyWere() {
        PointPrimitive first = points.add("first", at(50, 50));
        PointPrimitive last = points.add("last", at(150, 50));

        assertThat(points.remove(first)).isTrue();
        assertThat(points.remove(first)).isFalse();

        assertThat(last.position()).isEqualTo(at(150, 50));
        assertThat(scene.pick(50, 50)).isEmpty();
        assertThat(scene.pick(150, 50)).contains("last");
        assertThatThrownBy(() -> first.setPosition(Cartesian3.ZERO)).hasMessageContaining("removed");
    }

    @Test
    void manyMovingPointsTakeOneDrawCallAndNoMemoryEach() {
        List<PointPrimitive> fleet = IntStream.range(0, 20_000)
                .mapToObj(i -> points.add(i, at(i % 200, i / 200.0)))
                .toList();
        fleet.forEach(point -> point.setPixelSize(1));
        Cartesian3 middle = at(100, 50);
        scene.render();
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();

        long before = thread.getCurrentThreadAllocatedBytes();
        for (PointPrimitive point : fleet) {
            point.setPosition(middle.x(), middle.y(), middle.z());
        }
        scene.render();

        assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(4L * fleet.size());
        assertThat(scene.statistics().drawCalls()).isEqualTo(1);
    }
}
