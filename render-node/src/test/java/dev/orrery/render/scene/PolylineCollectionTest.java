package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PolylineCollectionTest extends Stage {
    private PolylineCollection lines;
    private Polyline line;

    @BeforeEach
    void addLine() {
        lines = scene.add(new PolylineCollection());
        line = lines.add("line");
        line.setPositions(List.of(at(20, 50), at(100, 50), at(180, 50)));
        line.setWidth(20);
    }

    @Test
    void widthIsInPixelsWhateverTheDistance() {
        line.setPositions(List.of(at(20, 50, 1), at(180, 50, 1e4)));

        assertThat(Pixels.count(scene.screenshot(), 0xFFFFFF)).isEqualTo(160 * 20);
        assertThat(scene.pick(100, 41)).contains("line");
        assertThat(scene.pick(100, 38)).isEmpty();
    }

    @Test
    void cornerIsMitredWithoutOverlap() {
        line.setPositions(List.of(at(20, 70), at(100, 70), at(100, 10)));
        line.setMaterial(PolylineMaterial.color(Color.WHITE.withAlpha(0.5)));

        assertThat(Pixels.count(scene.screenshot(), 0x808080)).isEqualTo(20 * (80 + 60));
    }

    @Test
    void lineThatPassesBehindTheCameraIsCutThere() {
        Cartesian3 ahead = at(100, 70, 100);
        line.setPositions(List.of(ahead, ahead.minus(scene.camera().direction().times(1e6))));

        Image picture = scene.screenshot();

        assertThat(Pixels.extent(picture, 0xFFFFFF)).isEqualTo(new Rectangle(90, 70, 20, 30));
        assertThat(Pixels.count(picture, 0xFFFFFF)).isEqualTo(20 * 30);
    }

    @Test
    void outlineTakesItsWidthFromTheEdges() {
        line.setMaterial(PolylineMaterial.outline(Color.WHITE, Color.RED, 8));

        Image picture = scene.screenshot();

        assertThat(Pixels.extent(picture, 0xFFFFFF).height).isEqualTo(12);
        assertThat(Pixels.extent(picture, 0xFF0000).height).isEqualTo(20);
    }

    @Test
    void glowFadesOutwardFromAWhiteCore() {
        line.setMaterial(PolylineMaterial.glow(Color.RED, 0.25, 1));

        Image picture = scene.screenshot();

        assertColor(picture, 100, 50, 0xFFFFFF);
        assertColor(picture, 100, 54, 0x9C0000);
        assertColor(picture, 100, 59, 0x000000);
    }

    @Test
    void arrowHasAThinShaftAndItsHeadAtTheEnd() {
        line.setMaterial(PolylineMaterial.arrow(Color.WHITE));

        Image picture = scene.screenshot();

        assertColor(picture, 25, 50, 0xFFFFFF);
        assertColor(picture, 25, 56, 0x000000);
        assertColor(picture, 170, 56, 0xFFFFFF);
        assertColor(picture, 178, 56, 0x000000);
    }

    @Test
    void dashPatternSharesTheLineBetweenColourAndGap() {
        line.setMaterial(PolylineMaterial.dash(Color.WHITE, Color.RED, 16, 0x000F));

        Image picture = scene.screenshot();

        assertThat(Pixels.count(picture, 0xFFFFFF)).isEqualTo(40 * 20);
        assertThat(Pixels.count(picture, 0xFF0000)).isEqualTo(120 * 20);
    }

    @Test
    void neitherSeparateLinesNorTheSidesOfABreakAreJoined() {
        line.setPositions(List.of(at(20, 20), at(60, 20)));
        line.addBreak();
        for (Cartesian3 position : List.of(at(140, 20), at(180, 20))) {
            line.addPosition(position.x(), position.y(), position.z());
        }
        Polyline other = lines.add("other");
        other.setPositions(List.of(at(20, 80), at(60, 80)));
        other.setWidth(20);

        assertThat(Pixels.count(scene.screenshot(), 0xFFFFFF)).isEqualTo(3 * 40 * 20);
        assertThat(scene.statistics().drawCalls()).isEqualTo(1);
        assertThat(scene.pick(40, 80)).contains("other");
    }

    @Test
    void linesTooFarOrOutsideThePictureAreNotSent() {
        line.setDistanceDisplayCondition(new DistanceDisplayCondition(0, 900));
        lines.add("aside").setPositions(List.of(at(210, -50), at(300, 150)));

        scene.render();

        assertThat(scene.statistics().drawCalls()).isZero();
    }
}
