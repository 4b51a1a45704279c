package dev.orrery.render.internal.visualizer;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.entity.BoxGraphics;
import dev.orrery.entity.CorridorGraphics;
import dev.orrery.entity.CylinderGraphics;
import dev.orrery.entity.EllipseGraphics;
import dev.orrery.entity.EllipsoidGraphics;
import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PolygonGraphics;
import dev.orrery.entity.PolylineGraphics;
import dev.orrery.entity.PolylineVolumeGraphics;
import dev.orrery.entity.RectangleGraphics;
import dev.orrery.entity.WallGraphics;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.HeadingPitchRoll;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.HeightReference;
import dev.orrery.render.Image;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class ShapeVisualizerTest extends ShapeStage {
    @Test
    void everyKindIsDrawnAndPickedAsItsEntity() {
        Cartographic corner = Cartographic.of(at(125, 25));
        display.enter(with(BoxGraphics.DIMENSIONS, new Cartesian3(50, 50, 10)).of("box", at(20, 20)));
        display.enter(with(CylinderGraphics.LENGTH, 10.0)
                .and(CylinderGraphics.TOP_RADIUS, 0.0)
                .and(CylinderGraphics.BOTTOM_RADIUS, 30.0)
                .of("cylinder", at(40, 20)));
        display.enter(with(EllipsoidGraphics.RADII, new Cartesian3(30, 30, 10)).of("ellipsoid", at(60, 20)));
        display.enter(with(EllipseGraphics.SEMI_MAJOR_AXIS, 40.0)
                .and(EllipseGraphics.SEMI_MINOR_AXIS, 20.0)
                .of("ellipse", at(80, 20)));
        display.enter(polygon(95, 15, 10, GREEN).of("polygon"));
        display.enter(with(
                        RectangleGraphics.COORDINATES,
                        new dev.orrery.geo.Rectangle(
                                corner.longitude() - 1e-5,
                                corner.latitude(),
                                corner.longitude(),
                                corner.latitude() + 1e-5))
                .of("rectangle"));
        display.enter(with(CorridorGraphics.POSITIONS, above(0, 140, 10, 140, 30))
                .and(CorridorGraphics.WIDTH, 30.0)
                .of("corridor"));
        display.enter(with(PolylineGraphics.POSITIONS, above(0, 160, 10, 160, 30))
                .and(PolylineGraphics.WIDTH, 4.0)
                .of("polyline"));
        display.enter(with(PolylineVolumeGraphics.POSITIONS, above(0, 180, 10, 180, 30))
                .and(
                        PolylineVolumeGraphics.SHAPE,
                        List.of(new Cartesian2(-20, 0), new Cartesian2(20, 0), new Cartesian2(0, 5)))
                .of("volume"));
        display.enter(with(WallGraphics.POSITIONS, above(200, 90, 80, 110, 80)).of("wall"));

        assertThat(IntStream.rangeClosed(1, 9).mapToObj(i -> pick(20 * i, 20)))
                .containsExactly(
                        "box",
                        "cylinder",
                        "ellipsoid",
                        "ellipse",
                        "polygon",
                        "rectangle",
                        "corridor",
                        "polyline",
                        "volume");
        assertThat(pick(100, 84)).isEqualTo("wall");
        assertThat(warnings).isEmpty();
    }

    @Test
    void boxFollowsPositionAndOrientationAndStandsOnItsHeightReference() {
        Values plank = with(BoxGraphics.DIMENSIONS, new Cartesian3(40 * PIXEL, 10 * PIXEL, 0));
        DisplayedEntity entity = display.enter(plank.of("plank", at(50, 50)));
        assertThat(Pixels.extent(picture(), 0xFFFFFF)).isEqualTo(new Rectangle(30, 45, 40, 10));

        Cartesian3 middle = at(100, 50);
        entity.move(
                middle.x(),
                middle.y(),
                middle.z(),
                Transforms.headingPitchRollQuaternion(middle, HeadingPitchRoll.ofDegrees(90, 0, 0)));
        assertThat(Pixels.extent(picture(), 0xFFFFFF)).isEqualTo(new Rectangle(95, 30, 10, 40));

        move(entity, above(900, 100, 50).get(0));
        entity.change(with(BoxGraphics.DIMENSIONS, new Cartesian3(20 * PIXEL, 10 * PIXEL, 500))
                .and(BoxGraphics.HEIGHT_REFERENCE, HeightReference.CLAMP_TO_GROUND)
                .of("plank"));
        assertThat(Pixels.extent(picture(), 0xFFFFFF))
                .as("halfway to the camera")
                .isEqualTo(new Rectangle(80, 40, 40, 20));

        entity.move(Double.NaN, Double.NaN, Double.NaN, null);
        assertThat(pick(100, 50)).isNull();
    }

    @Test
    void partialEllipsoidShowsOnlyItsSectorAndNotItsHollow() {
        display.enter(with(EllipsoidGraphics.RADII, new Cartesian3(200, 200, 10))
                .and(EllipsoidGraphics.INNER_RADII, new Cartesian3(100, 100, 5))
                .and(EllipsoidGraphics.MAXIMUM_CLOCK, Math.PI / 2)
                .and(EllipsoidGraphics.MINIMUM_CONE, 1.5)
                .and(EllipsoidGraphics.MAXIMUM_CONE, 1.6)
                .of("sector", at(100, 50)));

        assertThat(Stream.of(pick(118, 32), pick(82, 32), pick(118, 68), pick(105, 45)))
                .containsExactly("sector", null, null, null);
    }

    @Test
    void shapesWithNoHeightLieInTheOrderOfTheirZIndex() {
        display.enter(
                polygon(80, 30, 40, Color.RED).and(PolygonGraphics.Z_INDEX, 2.0).of("upper"));
        display.enter(with(PolylineGraphics.POSITIONS, above(500, 60, 50, 140, 50))
                .and(PolylineGraphics.CLAMP_TO_GROUND, true)
                .and(PolylineGraphics.WIDTH, 6.0)
                .and(PolylineGraphics.Z_INDEX, 1.0)
                .of("road"));
        display.enter(polygon(55, 5, 90, BLUE).of("lower"));

        assertThat(scene.drillPick(100, 50)).isEmpty();
        assertThat(Pixels.count(picture(), 0xFF0000)).isEqualTo(40 * 40);
        assertThat(Pixels.count(picture(), 0xFFFFFF)).isEqualTo(40 * 6);
        assertThat(scene.drillPick(100, 50)).containsExactly("upper", "road", "lower");
    }

    @Test
    void polygonHasHolesAnOutlineOfAnyWidthAndADistanceCondition() {
        Values frame = polygon(80, 30, 40, GREEN)
                .and(PolygonGraphics.HOLES, List.of(square(90, 40, 20)))
                .and(PolygonGraphics.OUTLINE, true)
                .and(PolygonGraphics.OUTLINE_COLOR, BLUE)
                .and(PolygonGraphics.OUTLINE_WIDTH, 4.0);
        DisplayedEntity entity = display.enter(frame.of("frame"));
        assertThat(Pixels.count(picture(), 0x00FF00)).isEqualTo(36 * 36 - 24 * 24);

        entity.change(frame.and(PolygonGraphics.FILL, false).of("frame"));
        assertThat(Pixels.count(picture(), 0x00FF00)).isZero();
        assertColor(picture(), 80, 50, 0x0000FF);

        entity.change(frame.and(PolygonGraphics.FILL, true)
                .and(PolygonGraphics.DISTANCE_DISPLAY_CONDITION, new DistanceDisplayCondition(0, 900))
                .of("frame"));
        assertThat(Pixels.count(picture(), 0)).isEqualTo(200 * 100);
    }

    @Test
    void polygonWithItsOwnHeightsIsExtrudedDownToZero() {
        Values roof = with(PolygonGraphics.POSITIONS, above(500, 120, 40, 130, 40, 130, 60, 120, 60))
                .and(PolygonGraphics.PER_POSITION_HEIGHT, true);
        DisplayedEntity entity = display.enter(roof.of("tower"));
        assertThat(Stream.of(pick(150, 50), pick(125, 50))).containsExactly("tower", null);

        entity.change(roof.and(PolygonGraphics.EXTRUDED_HEIGHT, 0.0).of("tower"));
        assertThat(pick(125, 50)).isEqualTo("tower");
    }

    @Test
    void materialsComeFromTheEntity() throws IOException {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        BufferedImage yellow = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
        yellow.setRGB(0, 0, 0xFFFF00);
        ImageIO.write(yellow, "png", png);
        MaterialKeys keys = PolygonGraphics.MATERIAL;
        display.enter(with(PolygonGraphics.POSITIONS, square(0, 0, 40))
                .and(keys.image, "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray()))
                .and(keys.imageColor, Color.ofRgb(0xFF00FF))
                .of("image"));
        display.enter(with(PolygonGraphics.POSITIONS, square(50, 0, 40))
                .and(keys.checkerboardEvenColor, GREEN)
                .of("checkerboard"));
        display.enter(with(PolygonGraphics.POSITIONS, square(100, 0, 40))
                .and(keys.stripeRepeat, 2.0)
                .and(keys.stripeOddColor, BLUE)
                .of("stripe"));
        display.enter(with(PolygonGraphics.POSITIONS, square(150, 0, 40))
                .and(keys.gridCellAlpha, 0.5)
                .of("grid"));
        display.enter(with(PolylineGraphics.POSITIONS, above(0, 0, 70, 200, 70))
                .and(PolylineGraphics.WIDTH, 12.0)
                .and(PolylineGraphics.MATERIAL.outlineFillColor, GREEN)
                .and(PolylineGraphics.MATERIAL.outlineColor, BLUE)
                .and(PolylineGraphics.MATERIAL.outlineWidth, 6.0)
                .of("line"));

        Image picture = picture();

        assertColor(picture, 20, 20, 0xFF0000);
        assertColor(picture, 60, 30, 0x00FF00);
        assertColor(picture, 120, 10, 0x0000FF);
        assertColor(picture, 162, 12, 0x808080);
        assertColor(picture, 100, 70, 0x00FF00);
        assertColor(picture, 100, 74, 0x0000FF);
    }

    @Test
    void hiddenPartOfAPolylineTakesItsDepthFailMaterial() {
        display.enter(
                polygon(90, 40, 20, BLUE).and(PolygonGraphics.HEIGHT, 100.0).of("roof"));
        display.enter(with(PolylineGraphics.POSITIONS, above(0, 50, 50, 150, 50))
                .and(PolylineGraphics.WIDTH, 4.0)
                .and(PolylineGraphics.DEPTH_FAIL_MATERIAL.solidColor, Color.RED)
                .of("line"));

        assertColor(picture(), 60, 50, 0xFFFFFF);
        assertColor(picture(), 100, 50, 0xFF0000);
    }

    @Test
    void shapeThatCannotBeDrawnWarnsOnceAndSparesTheRest() {
        Values bad = polygon(90, 40, 20, GREEN).and(BoxGraphics.DIMENSIONS, new Cartesian3(-1, 1, 1));
        DisplayedEntity entity = display.enter(bad.of("bad", at(20, 20)));
        entity.change(bad.of("bad"));
        display.enter(with(PolygonGraphics.POSITIONS, square(10, 40, 20))
                .and(PolygonGraphics.MATERIAL.image, "wood.png")
                .of("fetches"));
        display.enter(with(BoxGraphics.OUTLINE, true).of("incomplete", at(20, 20)));

        assertColor(picture(), 100, 50, 0x00FF00);
        assertColor(picture(), 20, 50, 0xFFFFFF);
        assertThat(warnings)
                .satisfiesExactly(
                        first -> assertThat(first).contains("\"bad\"", "box: dimensions must not be negative"),
                        second -> assertThat(second).contains("\"fetches\"", "polygon.material.image.image", "data:"));
    }

    @Test
    void boundsHoldTheWholeShapeBeforeItIsFirstDrawn() {
        List<BoundingSphere> spheres = new ArrayList<>();
        display.enter(with(EllipseGraphics.SEMI_MAJOR_AXIS, 500.0)
                        .and(EllipseGraphics.SEMI_MINOR_AXIS, 100.0)
                        .of("a", at(100, 50)))
                .bounds(spheres::add);

        BoundingSphere all = spheres.stream().reduce(BoundingSphere::union).orElseThrow();
        assertThat(all.radius()).isCloseTo(500, within(0.1));
        assertThat(all.center().distanceTo(at(100, 50))).isLessThan(0.1);
    }
}
