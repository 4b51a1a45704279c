package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.graphics.Color;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.render.Image;
import dev.orrery.render.geometry.BoxGeometry;
import dev.orrery.render.geometry.EllipseGeometry;
import dev.orrery.render.geometry.EllipsoidGeometry;
import dev.orrery.render.geometry.PolygonGeometry;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.testing.OpenGl;
import dev.orrery.render.testing.Pixels;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrimitiveTest extends Overhead {
    private static final Color HALF_RED = Color.RED.withAlpha(0.5);
    private static final Color HALF_BLUE = BLUE.withAlpha(0.5);

    @Test
    void shapesOfMixedKindsShareOneDrawAndArePickedApart() {
        add(flat(
                tile("tile", -30, 0, 0, Color.RED),
                new GeometryInstance("ball", EllipsoidGeometry.sphere(8))
                        .setModelMatrix(frame(0, 0, 0))
                        .setColor(GREEN),
                new GeometryInstance("disc", EllipseGeometry.circle(point(30, 0, 0), 8)).setColor(BLUE)));

        Image picture = picture();

        assertColor(picture, 20, 50, 0xFF0000);
        assertColor(picture, 50, 50, 0x00FF00);
        assertColor(picture, 80, 50, 0x0000FF);
        assertThat(drawCalls()).isOne();
        assertThat(Stream.of(20, 50, 80).map(x -> scene.pick(x, 50).orElseThrow()))
                .containsExactly("tile", "ball", "disc");
    }

    @Test
    void mixedPrimitiveTypesAndUnsuitableAppearancesAreRefused() {
        BoxGeometry box = BoxGeometry.of(1, 1, 1);
        GeometryInstance solid = new GeometryInstance("solid", box);
        assertThatIllegalArgumentException()
                .isThrownBy(flat(solid, new GeometryInstance("edges", box.outline()))::build)
                .withMessageContaining("[TRIANGLES, LINES]");
        assertThatIllegalArgumentException()
                .isThrownBy(Primitive.builder(
                        List.of(solid), PolylineMaterialAppearance.of(PolylineMaterial.arrow(BLUE)))::build)
                .withMessageContaining("needs LINES");
        add(flat(solid));
        assertThatIllegalArgumentException().isThrownBy(flat(solid)::build).withMessageContaining("already belongs");
    }

    @Test
    void instancesChangeWithoutARebuild() {
        AtomicInteger builds = new AtomicInteger();
        GeometryInstance tile = new GeometryInstance("tile", format -> {
            builds.incrementAndGet();
            return PolygonGeometry.of(square(0, 0, 0, 20)).createGeometry(format);
        });
        add(flat(tile("other", 0, 30, 0, GREEN), tile));
        assertColor(picture(), 50, 50, 0xFFFFFF);

        tile.setColor(HALF_RED);
        assertColor(picture(), 50, 50, 0x800000);
        tile.setColor(BLUE).setOffset(point(30, 0, 0).minus(ORIGIN));
        assertThat(Pixels.extent(picture(), 0x0000FF)).isEqualTo(new Rectangle(70, 40, 20, 20));
        tile.setDistanceDisplayCondition(new DistanceDisplayCondition(0, 50));
        assertColor(picture(), 80, 50, 0);
        tile.setDistanceDisplayCondition(new DistanceDisplayCondition(50, 200));
        assertColor(picture(), 80, 50, 0x0000FF);
        tile.setShown(false);
        assertColor(picture(), 80, 50, 0);
        assertColor(picture(), 50, 20, 0x00FF00);
        assertThat(builds).hasValue(1);
    }

    @Test
    void modelMatrixMovesEverythingAndShowHidesIt() {
        Primitive primitive = add(flat(new GeometryInstance("slab", BoxGeometry.of(40, 10, 0))));
        primitive.setModelMatrix(frame(10, 0, 0).rotateZ(Math.PI / 2));
        assertThat(Pixels.extent(picture(), 0xFFFFFF)).isEqualTo(new Rectangle(55, 30, 10, 40));
        primitive.setShown(false);
        assertThat(drawCalls()).isZero();
    }

    @Test
    void centimetreBoxIsSteadyOnTheSurfaceOfTheEarth() {
        GeometryInstance box = new GeometryInstance("box", BoxGeometry.of(0.02, 0.02, 0));
        add(flat(box));
        scene.setCamera(Camera.lookingAt(ORIGIN, 0, -Math.PI / 2, EYE_HEIGHT / 1000));
        for (int millimetres = 0; millimetres < 5; millimetres++) {
            box.setModelMatrix(frame(millimetres / 1000.0, 0, 0));
            assertThat(Pixels.extent(picture(), 0xFFFFFF)).isEqualTo(new Rectangle(40 + millimetres, 40, 20, 20));
        }
    }

    @Test
    void depthFailAppearanceShowsOnlyTheHiddenPart() {
        add(flat(tile("under", 10, 0, 0, Color.RED).setDepthFailColor(GREEN))
                .depthFailAppearance(PerInstanceColorAppearance.FLAT));
        add(flat(tile("over", 0, 0, 1, BLUE)));

        Image picture = picture();

        assertColor(picture, 45, 50, 0x0000FF);
        assertColor(picture, 55, 50, 0x00FF00);
        assertColor(picture, 65, 50, 0xFF0000);
    }

    @Test
    void packingOptionsChangeTheMemoryButNotThePicture() {
        long[] bytes = new long[4];
        int[] objects = new int[4];
        Image[] pictures = new Image[4];
        for (int option = 0; option < 4; option++) {
            GeometryInstance ball =
                    new GeometryInstance("ball", EllipsoidGeometry.sphere(30)).setModelMatrix(frame(0, 0, 0));
            Primitive primitive =
                    add(Primitive.builder(List.of(ball.setColor(Color.RED)), PerInstanceColorAppearance.CLOSED)
                            .compressVertices(option == 1)
                            .interleave(option == 2)
                            .vertexCacheOptimize(option == 3));
            pictures[option] = picture();
            bytes[option] = primitive.vertexBytes();
            objects[option] = OpenGl.context().liveObjects();
            scene.remove(primitive);
        }
        assertThat(bytes[1]).isEqualTo(bytes[0] * 32 / 40);
        assertThat(objects[2]).as("one buffer in place of four").isEqualTo(objects[1] - 3);
        assertThat(bytes[3]).as("unused vertices at the poles are dropped").isLessThan(bytes[0]);
        assertThat(pictures[0].argb(50, 75) >> 16 & 0xFF).as("shaded side").isBetween(140, 240);
        for (Image picture : pictures) {
            assertThat(IntStream.range(0, 10_000))
                    .allMatch(i -> Pixels.near(picture.argb(i % 100, i / 100), pictures[0].argb(i % 100, i / 100)));
        }
    }

    @Test
    void releasedInstancesForgetTheirGeometryButCanStillChange() {
        GeometryInstance released = tile("released", 0, 0, 0, BLUE);
        GeometryInstance kept = tile("kept", 30, 0, 0, BLUE);
        add(flat(released).releaseGeometryInstances(true));
        add(flat(kept));
        picture();

        released.setColor(GREEN);

        assertThat(released.geometry()).isEmpty();
        assertThat(kept.geometry()).isPresent();
        assertColor(picture(), 50, 50, 0x00FF00);
    }

    @Test
    void pickLooksThroughWhatDoesNotAllowIt() {
        add(flat(tile("bottom", 0, 0, 0, BLUE), tile("middle", 0, 0, 1, BLUE)));
        add(flat(tile("top", 0, 0, 2, GREEN)).allowPicking(false));

        assertThat(scene.drillPick(50, 50)).containsExactly("middle", "bottom");
    }

    @Test
    void whatIsAsideOrBehindTheGlobeIsCulledUnlessAskedOtherwise() {
        scene.setGlobeShown(true);
        Shape antipode = EllipseGeometry.circle(ORIGIN.times(-1), 1000);
        add(flat(tile("aside", 500, 0, 0, BLUE)));
        add(flat(new GeometryInstance("behind", antipode)));
        assertThat(drawCalls()).isZero();

        add(flat(new GeometryInstance("behind", antipode)).cull(false));
        assertThat(drawCalls()).isOne();
        assertThat(scene.pick(50, 50)).isEmpty();
    }

    @Test
    void asynchronousPrimitiveAppearsOnceItsWorkHasRun() {
        List<Runnable> work = new ArrayList<>();
        Primitive primitive = add(flat(tile("late", 0, 0, 0, GREEN)).asynchronous(work::add));
        assertColor(scene.draw().read(), 50, 50, 0);
        assertThat(scene.statistics().isComplete()).isFalse();
        assertThat(primitive.ready()).isNotDone();

        work.forEach(Runnable::run);

        assertColor(scene.draw().read(), 50, 50, 0x00FF00);
        assertThat(primitive.ready()).isCompletedWithValue(primitive);
    }

    @Test
    void failedOrAbandonedBuildEndsTheReadyFuture() {
        GeometryInstance edges =
                new GeometryInstance("edges", BoxGeometry.of(1, 1, 1).outline());
        Primitive mixed = add(flat(tile("tile", 0, 0, 0, GREEN), edges).asynchronous(ForkJoinPool.commonPool()));
        Primitive abandoned =
                flat(tile("never", 0, 0, 0, GREEN)).asynchronous(work -> {}).build();
        abandoned.close();

        assertThat(drawCalls()).isZero();
        assertThatThrownBy(mixed.ready()::join).hasMessageContaining("one primitive type");
        assertThatThrownBy(abandoned.ready()::join).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void debugVolumeIsDrawnAroundTheInstances() {
        Primitive primitive = add(flat(tile("tile", 0, 0, 0, BLUE)));
        assertThat(picture().argb(50, 37) & 0xFFFFFF).isZero();
        primitive.setDebugShowBoundingVolume(true);

        Image picture = picture();

        assertThat(primitive.boundingSphere().orElseThrow().radius()).isBetween(14.1, 14.2);
        assertThat(picture.argb(50, 37) >> 16 & 0xFF).isGreaterThan(60);
        assertColor(picture, 50, 32, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void translucentInstancesBlendFromFarToNearFromEitherSide(int bystanders) {
        List<GeometryInstance> tiles =
                new ArrayList<>(List.of(tile("upper", 0, 0, 5, HALF_RED), tile("lower", 0, 0, 0, HALF_BLUE)));
        IntStream.range(0, bystanders).forEach(i -> tiles.add(tile(i, 30, 30, i / 50.0, HALF_BLUE)));
        add(Primitive.builder(tiles, PerInstanceColorAppearance.FLAT));

        assertColor(picture(), 50, 50, 0x800040);
        scene.setCamera(Camera.lookingAt(ORIGIN, 0, Math.PI / 2, EYE_HEIGHT));
        assertColor(picture(), 50, 50, 0x400080);
    }

    @Test
    void translucentInstancesOfDifferentPrimitivesInterleave() {
        add(flat(tile("top", 0, 0, 10, HALF_RED), tile("bottom", 0, 0, 0, HALF_BLUE)));
        add(flat(tile("middle", 0, 0, 4, GREEN.withAlpha(0.5))));

        assertColor(picture(), 50, 50, 0x804020);
    }

    @Test
    void equalShapesShareOneMeshAndTranslucentSolidsShowBothSides() {
        List<GeometryInstance> boxes = Stream.of(Color.RED, HALF_BLUE)
                .map(color -> new GeometryInstance(color, BoxGeometry.of(10, 10, 2)).setColor(color))
                .toList();
        boxes.get(0).setModelMatrix(frame(-20, 0, 0));
        boxes.get(1).setModelMatrix(frame(20, 0, 0));
        Primitive primitive = add(Primitive.builder(boxes, PerInstanceColorAppearance.FLAT.withClosed(true)));

        assertColor(picture(), 30, 50, 0xFF0000);
        assertColor(picture(), 70, 50, 0x0000C0);
        assertThat(scene.pick(70, 50)).contains(HALF_BLUE);
        assertThat(primitive.vertexBytes()).isEqualTo(24 * 28);
    }

    @Test
    void drapedShapesLieInOrderUnderEverythingElse() {
        scene.setGlobeShown(true);
        add(flat(tile("buried", -15, 0, -1, GREEN)));
        add(flat(tile("first", 0, 0, 0.5, Color.RED), tile("second", 10, 0, 0, BLUE))
                .draped(true));
        add(flat(new GeometryInstance("far side", EllipseGeometry.circle(ORIGIN.times(-1), 1e6)))
                .draped(true)
                .cull(false));

        Image picture = picture();

        assertColor(picture, 42, 50, 0x00FF00);
        assertColor(picture, 47, 50, 0xFF0000);
        assertColor(picture, 55, 50, 0x0000FF);
        assertThat(scene.drillPick(55, 50)).containsExactly("second", "first");
    }

    @Test
    void tenThousandPolygonsTakeOneDrawCall() {
        List<GeometryInstance> fields = IntStream.range(0, 10_000)
                .mapToObj(i -> new GeometryInstance(
                        i, PolygonGeometry.of(square(i % 100 - 49.5, 49.5 - Math.floorDiv(i, 100), 0, 1))))
                .toList();
        add(Primitive.builder(fields, PerInstanceColorAppearance.FLAT));

        assertThat(drawCalls()).isOne();
        assertThat(Pixels.count(picture(), 0xFFFFFF)).isEqualTo(10_000);
        assertThat(scene.pick(34, 12)).contains(1234);
    }
}
