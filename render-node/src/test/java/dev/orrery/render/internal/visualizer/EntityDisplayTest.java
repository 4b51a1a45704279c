package dev.orrery.render.internal.visualizer;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.entity.BillboardGraphics;
import dev.orrery.entity.Entity;
import dev.orrery.entity.LabelGraphics;
import dev.orrery.entity.PointGraphics;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.HeightReference;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntityDisplayTest extends DisplayStage {
    @TempDir
    Path folder;

    @Test
    void pointFollowsItsEntityFromEnteringToLeaving() {
        DisplayedEntity entity = display.enter(state("a", at(50, 50), Map.of(PointGraphics.PIXEL_SIZE, 10.0)));
        assertThat(Pixels.extent(picture(), 0xFFFFFF)).isEqualTo(new Rectangle(45, 45, 10, 10));

        move(entity, at(150, 50));
        entity.change(state("a", null, Map.of(PointGraphics.PIXEL_SIZE, 10.0, PointGraphics.COLOR, Color.RED)));
        assertColor(picture(), 150, 50, 0xFF0000);
        assertThat(scene.pick(150, 50)).contains("a");

        entity.move(Double.NaN, Double.NaN, Double.NaN, null);
        assertThat(Pixels.count(picture(), 0x000000)).isEqualTo(200 * 100);

        move(entity, at(150, 50));
        entity.leave();
        assertThat(Pixels.count(picture(), 0x000000)).isEqualTo(200 * 100);
    }

    @Test
    void eitherShowHidesAPoint() {
        display.enter(state("a", at(50, 50), Map.of(PointGraphics.PIXEL_SIZE, 9.0, PointGraphics.SHOW, false)));
        display.enter(state("b", at(90, 50), Map.of(PointGraphics.PIXEL_SIZE, 9.0, Entity.SHOW, false)));

        assertThat(Pixels.count(picture(), 0x000000)).isEqualTo(200 * 100);
    }

    @Test
    void clampedMarkerStandsOnTheGround() {
        Cartographic ground = Cartographic.of(at(150, 50));
        display.enter(state(
                "a",
                new Cartographic(ground.longitude(), ground.latitude(), 400).toCartesian(),
                Map.of(
                        PointGraphics.PIXEL_SIZE,
                        4.0,
                        PointGraphics.HEIGHT_REFERENCE,
                        HeightReference.CLAMP_TO_GROUND)));

        assertColor(picture(), 150, 50, 0xFFFFFF);
    }

    @Test
    void labelHasCzmlsDefaultFont() {
        display.enter(state("a", at(100, 50), Map.of(LabelGraphics.TEXT, "H")));

        assertThat(Pixels.extent(picture(), 0xFFFFFF).height).isBetween(21, 22); // a capital of 30 px
    }

    @Test
    void billboardComesFromEitherKindOfDataUri() throws IOException {
        byte[] png = Files.readAllBytes(redPng(8));
        enterBillboard(
                "base64", 50, "data:image/png;base64," + Base64.getEncoder().encodeToString(png));
        enterBillboard(
                "escaped",
                150,
                "DATA:image/png," + HexFormat.of().withPrefix("%").formatHex(png));

        assertThat(Pixels.count(picture(), 0xFF0000)).isEqualTo(2 * 8 * 8);
        assertThat(warnings).isEmpty();
    }

    @Test
    void imageThatCannotBeUsedGivesOneWarningAndTheRestStillDraws() throws IOException {
        String huge = Base64.getEncoder().encodeToString(Files.readAllBytes(redPng(2049)));
        enterBillboard("file", 20, redPng(8).toUri().toString());
        enterBillboard("huge", 40, "data:;base64," + huge);
        DisplayedEntity broken = enterBillboard("broken\n\033[2J", 60, "data:image/png;base64,AAAA");
        broken.change(state("", null, Map.of(BillboardGraphics.IMAGE, "data:,", PointGraphics.PIXEL_SIZE, 6.0)));

        Image picture = picture();

        assertThat(Pixels.count(picture, 0xFF0000)).isZero();
        assertColor(picture, 60, 50, 0xFFFFFF);
        assertThat(warnings)
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("\"huge\"", "limit is 2048"),
                        warning -> assertThat(warning).contains("\"broken\\u000a\\u001b[2J\"", "not a PNG"),
                        warning -> assertThat(warning).contains("\"file\"", "only data: URIs"));
    }

    @Test
    void warningsComeToAnEnd() {
        for (int i = 0; i < 500; i++) {
            enterBillboard("e" + i, 50, "icon.png");
        }
        picture();

        assertThat(warnings).hasSize(101).last().asString().contains("no more");
    }

    private DisplayedEntity enterBillboard(String id, int x, String uri) {
        return display.enter(state(id, at(x, 50), Map.of(BillboardGraphics.IMAGE, uri)));
    }

    private Path redPng(int width) throws IOException {
        int[] pixels = new int[width * 8];
        Arrays.fill(pixels, 0xFFFF0000);
        Path file = folder.resolve(width + ".png");
        Image.of(width, 8, pixels).writePng(file);
        return file;
    }
}
