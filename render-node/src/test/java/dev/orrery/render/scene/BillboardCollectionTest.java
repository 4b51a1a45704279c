package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.BoundingRectangle;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.HorizontalOrigin;
import dev.orrery.graphics.VerticalOrigin;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BillboardCollectionTest extends Stage {
    /** 20 by 20: red above, blue below. */
    private static final Image FLAG = Image.of(
            20,
            20,
            IntStream.range(0, 400).map(i -> i < 200 ? 0xFFFF0000 : 0xFF0000FF).toArray());

    private BillboardCollection billboards;
    private Billboard flag;

    @BeforeEach
    void addFlag() {
        billboards = scene.add(new BillboardCollection());
        flag = billboards.add("flag", at(100, 50));
        flag.setImage(FLAG);
    }

    @Test
    void originAndOffsetsPlaceTheImage() {
        assertThat(redPart()).isEqualTo(new Rectangle(90, 40, 20, 10));

        flag.setOrigin(HorizontalOrigin.LEFT, VerticalOrigin.TOP);
        flag.setPixelOffset(new Cartesian2(5, 7));
        assertThat(redPart()).isEqualTo(new Rectangle(105, 57, 20, 10));

        flag.setEyeOffset(new Cartesian3(0, 30 * scene.view().metresPerPixel(1000), 0));
        assertThat(redPart()).isEqualTo(new Rectangle(105, 27, 20, 10));
    }

    @Test
    void rotationIsAnticlockwiseAndTheTopFollowsAnAlignedAxis() {
        flag.setRotation(Math.PI / 2);
        assertThat(redPart()).isEqualTo(new Rectangle(90, 40, 10, 20));

        flag.setRotation(0);
        flag.setAlignedAxis(scene.camera().right());
        assertThat(redPart()).isEqualTo(new Rectangle(100, 40, 10, 20));
    }

    @Test
    void sizeMayBeInMetres() {
        double metres = 10 * scene.view().metresPerPixel(1000);
        flag.setSize(metres, metres);
        flag.setScale(2);
        flag.setSizeInMeters(true);

        assertThat(redPart()).isEqualTo(new Rectangle(90, 40, 20, 10));
    }

    @Test
    void subRegionCountsFromTheBottomAndColourTints() {
        flag.setImageSubRegion(new BoundingRectangle(0, 0, 10, 10));
        flag.setColor(new Color(1, 1, 0.5, 1));

        assertThat(Pixels.extent(scene.screenshot(), 0x000080)).isEqualTo(new Rectangle(95, 45, 10, 10));
    }

    @Test
    void transparentPixelsAreNotPicked() {
        billboards.add("glass", at(100, 50, 10)).setImage(plain(30, 0));

        assertThat(scene.drillPick(100, 50)).containsExactly("flag");
    }

    @Test
    void atlasGrowsReclaimsAndRefusesWhatCannotFit() {
        Billboard changing = billboards.add("changing", at(30, 50));
        changing.setSize(10.0, 10.0);
        for (int i = 0; i < 20; i++) {
            changing.setImage(plain(1020, 0xFF00FF00)); // only nine would fit at once
        }

        assertThatThrownBy(() -> changing.setImage(Image.of(5000, 1, new int[5000])))
                .hasMessageContaining("4096 by 4096");
        assertColor(scene.screenshot(), 30, 50, 0x00FF00);
        assertThat(redPart()).isEqualTo(new Rectangle(90, 40, 20, 10));
        assertThat(scene.statistics().drawCalls()).isEqualTo(1);
    }

    private Rectangle redPart() {
        return Pixels.extent(scene.screenshot(), 0xFF0000);
    }

    private static Image plain(int side, int argb) {
        int[] pixels = new int[side * side];
        Arrays.fill(pixels, argb);
        return Image.of(side, side, pixels);
    }
}
