package dev.orrery.render.internal.visualizer;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.entity.BoxGraphics;
import dev.orrery.entity.EllipseGraphics;
import dev.orrery.entity.EllipsoidGraphics;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.PolygonGraphics;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.graphics.Color;
import dev.orrery.proto.internal.Values;
import dev.orrery.render.Image;
import dev.orrery.render.geometry.EllipseGeometry;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryPipeline;
import dev.orrery.render.geometry.VertexFormat;
import dev.orrery.render.scene.DrawableGroup;
import dev.orrery.render.testing.OpenGl;
import dev.orrery.render.testing.Pixels;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShapeBatchesTest extends ShapeStage {
    private static final Moment LIVE = new Moment(NOON, Quaternion.IDENTITY, true, false);

    private final Meshes meshes = new Meshes(20_000);
    private final Assets assets = new Assets(AssetSource.NONE, () -> {}, 0, () -> 0);
    private ShapeVisualizer visualizer;

    @BeforeEach
    void addVisualizer() {
        visualizer = new ShapeVisualizer(scene.add(new DrawableGroup()), assets, new Warnings(warnings::add), meshes);
    }

    @Test
    void tenThousandStaticPolygonsTakeUnderTenDrawCalls() {
        for (int i = 0; i < 10_000; i++) {
            display.enter(polygon(i % 200, Math.floorDiv(i, 200), 1, Color.ofRgb(i))
                    .and(PolygonGraphics.HEIGHT, 0.0)
                    .and(PolygonGraphics.OUTLINE, i >= 5000)
                    .of("field " + i));
        }
        display.update(LIVE);
        assertThat(display.isBusy())
                .as("a live view spreads the work over pictures")
                .isTrue();

        assertThat(pick(34, 6)).isEqualTo("field 1234");
        assertThat(scene.statistics().drawCalls()).isBetween(2, 9);
        assertThat(display.isBusy()).isFalse();
    }

    @Test
    void movingResizingAndRecolouringMakeNoMesh() {
        Values values = polygon(10, 10, 20, Color.RED)
                .and(EllipseGraphics.SEMI_MAJOR_AXIS, 100.0)
                .and(EllipseGraphics.SEMI_MINOR_AXIS, 100.0)
                .and(EllipseGraphics.MATERIAL.stripeOddColor, BLUE)
                .and(EllipseGraphics.MATERIAL.stripeRepeat, 2.0)
                .and(BoxGraphics.DIMENSIONS, new Cartesian3(1, 1, 1));
        DisplayedEntity entity = enter(values.of("a", at(100, 50)));
        assertColor(draw(), 100, 40, 0x0000FF);
        long built = meshes.built();

        move(entity, at(150, 50));
        entity.change(values.and(PolygonGraphics.MATERIAL.solidColor, GREEN)
                .and(EllipseGraphics.MATERIAL.stripeOddColor, Color.RED)
                .and(BoxGraphics.DIMENSIONS, new Cartesian3(40, 40, 1))
                .and(BoxGraphics.MATERIAL.solidColor, BLUE)
                .of("a"));
        Image picture = draw();

        assertColor(picture, 20, 20, 0x00FF00);
        assertColor(picture, 150, 40, 0xFF0000);
        assertColor(picture, 152, 52, 0x0000FF);
        assertColor(picture, 100, 40, 0);
        assertThat(meshes.built()).isEqualTo(built);
    }

    @Test
    void spheresOfAnySizeShareOneMeshAndOneDrawCall() {
        for (int i = 1; i <= 20; i++) {
            enter(with(EllipsoidGraphics.RADII, new Cartesian3(i, i, i)).of("ball " + i, at(9 * i, 50)));
        }
        draw();

        assertThat(meshes.built()).isEqualTo(65 * 65);
        assertThat(scene.statistics().drawCalls()).isOne();
        assertThat(scene.pick(135, 50)).contains("ball 15");
    }

    @Test
    void shapesComeChangeAndGoWithoutDisturbingTheirNeighbours() {
        List<DisplayedEntity> entities = IntStream.range(0, 6)
                .mapToObj(i -> enter(polygon(30 * i, 10, 10, GREEN).of("field " + i)))
                .toList();
        assertThat(Pixels.count(draw(), 0x00FF00)).isEqualTo(600);

        entities.get(0).change(polygon(0, 60, 20, BLUE).of("field 0"));
        for (int gone = 1; gone <= 4; gone++) {
            entities.get(gone).leave();
            assertThat(Pixels.count(draw(), 0x00FF00)).isEqualTo(500 - 100 * gone);
            assertThat(scene.pick(155, 15)).contains("field 5");
        }
        assertThat(Pixels.count(draw(), 0x0000FF)).isEqualTo(400);

        int objects = OpenGl.context().liveObjects();
        entities.forEach(DisplayedEntity::leave);
        assertThat(Pixels.count(draw(), 0)).isEqualTo(200 * 100);
        assertThat(OpenGl.context().liveObjects()).isLessThan(objects);
    }

    @Test
    void shapeBeyondTheVertexLimitIsRefusedAndLeavingMakesRoom() {
        Values fine = with(EllipsoidGraphics.RADII, new Cartesian3(50, 50, 50))
                .and(EllipsoidGraphics.SLICE_PARTITIONS, 200.0);
        DisplayedEntity first = enter(fine.of("first", at(50, 50)));
        enter(fine.and(EllipsoidGraphics.STACK_PARTITIONS, 65.0).of("second", at(100, 50)));
        assertColor(draw(), 100, 50, 0);
        assertThat(warnings).singleElement().asString().contains("\"second\"", "limit of 20000 vertices");

        first.leave();
        enter(fine.of("third", at(100, 50)));
        draw();
        assertThat(scene.pick(100, 50)).contains("third");
    }

    @ParameterizedTest
    @ValueSource(doubles = {-89, -31, 0.4, 52, 89.99})
    void ellipseThatIsCarriedByAMatrixLiesWhereOneBuiltInPlaceDoes(double latitude) {
        double radius = 2e6;
        Cartesian3 center = Cartesian3.ofDegrees(140, latitude, 0);
        PortableEllipse portable =
                new PortableEllipse(EllipseGeometry.of(PortableEllipse.standIn(center, radius), radius, radius / 2));
        Geometry carried = GeometryPipeline.transform(
                portable.createGeometry(VertexFormat.POSITION_ONLY), portable.toFixed(center, null, new Matrix4d()));
        Geometry inPlace = EllipseGeometry.of(center, radius, radius / 2).createGeometry(VertexFormat.POSITION_ONLY);

        assertThat(IntStream.range(0, inPlace.vertexCount()))
                .allMatch(i -> carried.position(i).distanceTo(inPlace.position(i)) < 1e-4 * radius);
        assertThat(portable.holdsAt(Cartesian3.ofDegrees(-20, latitude, 5e5))).isTrue();
        assertThat(portable.holdsAt(Cartesian3.ofDegrees(140, 20, 0))).isFalse();
    }

    private DisplayedEntity enter(EntityState entity) {
        return new DisplayedEntity(
                entity,
                new DisplayedEntity.Shared(List.of(visualizer), new Warnings(warnings::add), assets, new HashMap<>()));
    }

    private Image draw() {
        visualizer.update(LIVE);
        return scene.screenshot();
    }
}
