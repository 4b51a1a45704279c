package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.HorizontalOrigin;
import dev.orrery.graphics.LabelStyle;
import dev.orrery.graphics.VerticalOrigin;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LabelCollectionTest extends Stage {
    private Label label;

    @BeforeEach
    void addLabel() {
        label = scene.add(new LabelCollection()).add("label", at(100, 50));
        label.setText("H");
    }

    @Test
    void lettersLieOverAMarkerThatIsALittleNearer() {
        scene.add(new LabelCollection()).add("label", at(100, 50, 1000)).setText("H");
        int alone = Pixels.count(scene.screenshot(), 0xFFFFFF);
        PointPrimitive neighbour = scene.add(new PointPrimitiveCollection()).add("point", at(100, 50, 990));
        neighbour.setColor(Color.BLACK);
        neighbour.setPixelSize(60);
        assertThat(Pixels.count(scene.screenshot(), 0xFFFFFF)).isEqualTo(alone).isPositive();

        neighbour.setPosition(at(100, 50, 900));
        assertThat(Pixels.count(scene.screenshot(), 0xFFFFFF)).isZero();
    }

    @Test
    void lettersLieOverACrowdOnTheGroundThatSlantsTowardTheCameraBeneathThem() {
        scene.setCamera(Camera.at(Cartographic.ofDegrees(8.5, 47.4, 1000), 0, -Math.PI / 4));
        label.setPosition(scene.view().pickEllipsoid(100, 30).orElseThrow());
        label.setOrigin(HorizontalOrigin.CENTER, VerticalOrigin.TOP);
        int alone = Pixels.count(scene.screenshot(), 0xFFFFFF);
        Cartesian3 beneath = scene.view().pickEllipsoid(100, 50).orElseThrow(); // 11% nearer
        PointPrimitive neighbour = scene.add(new PointPrimitiveCollection()).add("point", beneath);
        neighbour.setColor(Color.BLACK);
        neighbour.setPixelSize(60);
        assertThat(Pixels.count(scene.screenshot(), 0xFFFFFF)).isEqualTo(alone).isPositive();

        neighbour.setPosition(beneath.lerp(scene.camera().position(), 0.2));
        assertThat(Pixels.count(scene.screenshot(), 0xFFFFFF)).isZero();
    }

    @Test
    void capitalStandsOnTheBaselineAtTheHeightOfItsFont() {
        label.setOrigin(HorizontalOrigin.LEFT, VerticalOrigin.BASELINE);

        Rectangle letter = whitePart();

        assertThat(letter.y + letter.height).isEqualTo(50);
        assertThat(letter.height).isBetween(21, 22); // Inter's capitals are 0.727 em high
        assertThat(letter.x).isBetween(101, 104);
        assertThat(scene.pick(letter.x + 1, 40)).contains("label");
    }

    @Test
    void overlappingLabelGivesWayOnlyWhenAskedTo() {
        label.setText("");
        LabelCollection labels = scene.add(new LabelCollection());
        labels.add("first", at(100, 50)).setText("H");
        Rectangle alone = whitePart();
        Label second = labels.add("second", at(110, 55));
        second.setText("H");
        assertThat(whitePart()).isNotEqualTo(alone);
        labels.setDecluttered(true);
        assertThat(whitePart()).isEqualTo(alone);
        second.setPosition(at(150, 55));
        assertThat(whitePart().width).isGreaterThan(50);
    }

    @Test
    void secondLineLiesBelowTheFirst() {
        label.setOrigin(HorizontalOrigin.RIGHT, VerticalOrigin.CENTER);
        Rectangle one = whitePart();
        label.setText("H\nH");

        assertThat(whitePart()).isEqualTo(new Rectangle(one.x, one.y - 18, one.width, one.height + 36));
        assertThat(one.x + one.width).isLessThan(100);
    }

    @Test
    void greekAndCyrillicHaveLettersOfTheirOwn() {
        assertThat(Stream.of("ü", "Ω", "ї", "Ж", "漢").map(text -> {
                    label.setText(text);
                    return Pixels.count(scene.screenshot(), 0xFFFFFF);
                }))
                .doesNotContain(0)
                .doesNotHaveDuplicates();
    }

    @Test
    void outlineSurroundsTheFillOrStandsAlone() {
        label.setFont(Font.ofSize(80).withBold(true));
        Rectangle fill = whitePart();
        label.setOutline(Color.RED, 6);
        label.setStyle(LabelStyle.FILL_AND_OUTLINE);

        assertThat(Pixels.extent(scene.screenshot(), 0xFF0000).width - fill.width)
                .isBetween(5, 7);
        assertThat(whitePart()).isEqualTo(fill);

        label.setStyle(LabelStyle.OUTLINE);
        assertColor(scene.screenshot(), fill.x + 7, 50, 0x000000);
    }

    @Test
    void translucentBackgroundStaysBehindTheTextEvenInATranslucentScene() {
        Rectangle bare = whitePart();
        label.setBackground(Color.RED.withAlpha(0.5), new Cartesian2(40, 5));
        scene.add(Card.facing(SKYWARD, 2000, "glass", Color.BLACK.withAlpha(0.5)));

        Image picture = scene.screenshot();

        assertThat(Pixels.extent(picture, 0x800000).height).isEqualTo(36 + 2 * 5);
        assertThat(Pixels.extent(picture, 0xFFFFFF).height).isBetween(bare.height - 1, bare.height);
        assertThat(scene.pick(60, 50)).contains("label");
    }

    @Test
    void cssFontsGiveSizeAndStyle() {
        assertThat(Font.parse("12pt Lucida Console")).isEqualTo(Font.ofSize(16));
        assertThat(Font.parse("italic 700 1.5em/2 serif"))
                .isEqualTo(Font.ofSize(24).withBold(true).withItalic(true));
        assertThat(Font.parse("9px Arial Bold")).isEqualTo(Font.ofSize(9));
        assertThatThrownBy(() -> Font.parse("serif")).hasMessageContaining("no size");
    }

    @Test
    void endlessTextIsRefused() {
        assertThatThrownBy(() -> label.setText("x".repeat(5000))).hasMessageContaining("limit is 4096");
    }

    private Rectangle whitePart() {
        return Pixels.extent(scene.screenshot(), 0xFFFFFF);
    }
}
