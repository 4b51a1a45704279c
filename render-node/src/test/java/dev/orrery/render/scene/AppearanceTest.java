package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.orrery.geo.Cartesian2;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.StripeOrientation;
import dev.orrery.render.Image;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryAttribute;
import dev.orrery.render.geometry.PolygonGeometry;
import dev.orrery.render.geometry.PolylineGeometry;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AppearanceTest extends Overhead {
    private static final Shape FLOOR = PolygonGeometry.of(square(0, 0, 0, 80));
    private static final PolylineGeometry EASTWARD =
            PolylineGeometry.of(List.of(point(-40, 0, 0), point(0, 0, 0), point(40, 0, 0)));

    @Test
    void imageStandsUprightAndRepeats() {
        int[] quarters = IntStream.range(0, 256)
                .map(i -> i >= 128 ? (i % 16 < 8 ? 0xFF0000FF : 0) : i % 16 < 8 ? 0xFFFF0000 : 0xFF00FF00)
                .toArray();
        Image image = Image.of(16, 16, quarters);
        Primitive floor = floor(Material.image(image));
        Image once = picture();
        assertColor(once, 30, 30, 0xFF0000);
        assertColor(once, 70, 30, 0x00FF00);
        assertColor(once, 30, 70, 0x0000FF);
        assertThat(scene.pick(70, 70)).isEmpty();

        floor.setAppearance(unlit(Material.image(image, new Cartesian2(2, 1), Color.WHITE.withAlpha(0.5), true)));
        assertColor(picture(), 40, 30, 0x008000);
        assertColor(picture(), 60, 30, 0x800000);
    }

    @Test
    void checkerboardStartsEvenAtTheLowerLeftAndFadesWhenTooFine() {
        Primitive floor = floor(Material.checkerboard(Color.RED, BLUE, new Cartesian2(4, 2)));
        Image picture = picture();
        assertColor(picture, 20, 70, 0xFF0000);
        assertColor(picture, 40, 70, 0x0000FF);
        assertColor(picture, 20, 30, 0x0000FF);

        floor.setAppearance(unlit(Material.checkerboard(Color.RED, BLUE, new Cartesian2(777, 777))));
        assertThat(Pixels.count(picture(), 0x800080)).isEqualTo(80 * 80);
    }

    @Test
    void stripesFollowTheirOrientationAndOffset() {
        Primitive floor = floor(Material.stripe(Color.RED, BLUE, StripeOrientation.HORIZONTAL, 2, 0));
        assertThat(Pixels.extent(picture(), 0xFF0000)).isEqualTo(new Rectangle(10, 50, 80, 40));
        floor.setAppearance(unlit(Material.stripe(Color.RED, BLUE, StripeOrientation.VERTICAL, 2, 0.25)));
        assertThat(Pixels.extent(picture(), 0xFF0000)).isEqualTo(new Rectangle(30, 10, 40, 80));
    }

    @Test
    void gridHasSolidLinesOverFaintCells() {
        floor(Material.grid(GREEN, 0.25, new Cartesian2(2, 2), new Cartesian2(2.5, 1.5), Cartesian2.ZERO));
        Image picture = picture();
        assertThat(IntStream.range(40, 60).filter(x -> Pixels.near(picture.argb(x, 30), 0x00FF00)))
                .hasSize(4);
        assertThat(IntStream.range(40, 60).filter(y -> Pixels.near(picture.argb(30, y), 0x00FF00)))
                .hasSize(2);
        assertColor(picture, 30, 30, 0x004000);
    }

    @Test
    void instanceColourTintsTheFirstColourOfAMaterial() {
        floor(Material.stripe(Color.WHITE, BLUE, StripeOrientation.VERTICAL, 2, 0))
                .instances()
                .get(0)
                .setColor(GREEN);
        assertColor(picture(), 30, 50, 0x00FF00);
        assertColor(picture(), 70, 50, 0x0000FF);
    }

    @Test
    void surfaceAppearanceLightsLikeNormalsWithoutStoringThem() {
        scene.setCamera(Camera.lookingAt(ORIGIN, 0, -Math.PI / 4, 100));
        Material grey = Material.color(Color.ofRgb(0x808080));
        Primitive withNormals = add(new GeometryInstance("floor", FLOOR), MaterialAppearance.of(grey));
        assertColor(picture(), 50, 50, 0x9A9A9A); // half ambient, and both lamps at 45°
        withNormals.setShown(false);

        Primitive without = add(new GeometryInstance("floor", FLOOR), EllipsoidSurfaceAppearance.of(grey));

        assertColor(picture(), 50, 50, 0x9A9A9A);
        assertThat(without.vertexBytes()).isLessThan(withNormals.vertexBytes());
        assertThatIllegalArgumentException().isThrownBy(() -> without.setAppearance(MaterialAppearance.of(grey)));
    }

    @Test
    void outlinesHaveAnyWidthAndMitredCorners() {
        GeometryInstance outline = new GeometryInstance("outline", FLOOR.outline()).setLineWidth(10);
        add(outline, PerInstanceColorAppearance.FLAT);
        assertThat(Pixels.count(picture(), 0xFFFFFF)).isEqualTo(90 * 90 - 70 * 70);
        outline.setLineWidth(2);
        assertThat(Pixels.count(picture(), 0xFFFFFF)).isEqualTo(82 * 82 - 78 * 78);
    }

    @Test
    void thinOutlineBehindATranslucentFaceIsTintedWhole() {
        add(new GeometryInstance("outline", EASTWARD).setLineWidth(1), PerInstanceColorAppearance.FLAT);
        add(flat(tile("glass", 0, 0, 5, BLUE.withAlpha(0.5))));

        assertColor(picture(), 50, 49, 0x4040C0); // the line covers half of each of two rows
    }

    @Test
    void linesTakeOutlineGlowArrowAndDash() {
        Primitive line = line(PolylineMaterial.outline(Color.RED, BLUE, 8));
        assertColor(picture(), 50, 50, 0xFF0000);
        assertColor(picture(), 50, 42, 0x0000FF);

        line.setAppearance(PolylineMaterialAppearance.of(PolylineMaterial.glow(BLUE, 0.2, 1)));
        assertColor(picture(), 50, 50, 0xFFFFFF);
        assertThat(picture().argb(50, 44) & 0xFFFFFF).isBetween(0x20, 0xC0);

        line.setAppearance(PolylineMaterialAppearance.of(PolylineMaterial.arrow(GREEN)));
        assertColor(picture(), 20, 44, 0);
        assertColor(picture(), 79, 44, 0x00FF00);

        line.setAppearance(PolylineMaterialAppearance.of(PolylineMaterial.dash(GREEN, BLUE, 16, 0x00FF)));
        assertThat(Pixels.count(picture(), 0x00FF00)).isEqualTo(40 * 20);
        assertThat(Pixels.count(picture(), 0x0000FF)).isEqualTo(40 * 20);
    }

    @Test
    void linesTakeSurfaceMaterialsAndVertexColours() {
        Primitive striped = line(PolylineMaterial.color(Color.WHITE));
        striped.setAppearance(unlit(Material.stripe(Color.RED, BLUE, StripeOrientation.VERTICAL, 2, 0)));
        assertThat(Pixels.extent(picture(), 0xFF0000)).isEqualTo(new Rectangle(10, 40, 40, 20));
        scene.remove(striped);

        add(
                new GeometryInstance("fade", EASTWARD.withColors(List.of(Color.RED, GREEN, BLUE))).setLineWidth(4),
                PerInstanceColorAppearance.FLAT);
        assertColor(picture(), 30, 50, 0x808000);
        assertColor(picture(), 70, 50, 0x008080);
    }

    @Test
    void pointsAreAsWideAsLines() {
        Geometry dot =
                Geometry.of(PrimitiveType.POINTS, Map.of(Geometry.POSITION, GeometryAttribute.ofDoubles(3, 0, 0, 0)));
        add(
                new GeometryInstance("dot", dot).setModelMatrix(frame(0, 0, 0)).setLineWidth(6),
                PerInstanceColorAppearance.DEFAULT);
        assertThat(Pixels.extent(picture(), 0xFFFFFF)).isEqualTo(new Rectangle(47, 47, 6, 6));
    }

    private Primitive floor(Material material) {
        return add(new GeometryInstance("floor", FLOOR), unlit(material));
    }

    private Primitive line(PolylineMaterial material) {
        return add(new GeometryInstance("line", EASTWARD).setLineWidth(20), PolylineMaterialAppearance.of(material));
    }

    private Primitive add(GeometryInstance instance, Appearance appearance) {
        return add(Primitive.builder(List.of(instance), appearance));
    }

    private static Appearance unlit(Material material) {
        return MaterialAppearance.of(material).withFlat(true);
    }
}
