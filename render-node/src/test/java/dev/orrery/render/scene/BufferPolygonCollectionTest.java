package dev.orrery.render.scene;

import static dev.orrery.render.testing.Pixels.assertColor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.orrery.graphics.Color;
import dev.orrery.render.testing.Pixels;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BufferPolygonCollectionTest extends Overhead {
    private static final int[] NO_HOLES = {};
    private static final int[] QUAD = {0, 1, 2, 0, 2, 3};
    private static final int[] FRAME = {0, 1, 5, 0, 5, 4, 1, 2, 6, 1, 6, 5, 2, 3, 7, 2, 7, 6, 3, 0, 4, 3, 4, 7};

    private BufferPolygonCollection polygons;

    @BeforeEach
    void addCollection() {
        polygons = scene.add(new BufferPolygonCollection());
    }

    @Test
    void ringsCanBeViewedOrCopied() {
        polygons.add(packed(30, 30, 0, 5), NO_HOLES, QUAD);
        BufferPolygon frame = polygons.add(squareWithHole(), new int[] {4}, FRAME);

        assertThat(List.of(frame.vertexCount(), frame.holeCount(), frame.triangleCount()))
                .containsExactly(8, 1, 8);
        assertThat(frame.outerPositions()).isEqualTo(DoubleBuffer.wrap(packed(0, 0, 0, 40)));
        assertThat(frame.holePositions(0).isReadOnly()).isTrue();
        assertThat(frame.copyHolePositions(0)).isEqualTo(packed(0, 0, 0, 20));
        frame.copyOuterPositions()[0] = 0;
        assertThat(Pixels.count(picture(), 0xFFFFFF)).isCloseTo(40 * 40 - 20 * 20 + 16, within(9));
        assertThatThrownBy(() -> frame.holePositions(1)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void settersShowInTheNextFrameAndLeaveNeighboursAlone() {
        BufferPolygon first = polygons.add(packed(0, 0, 0, 10), NO_HOLES, QUAD).setColor(Color.RED);
        polygons.add(packed(35, 35, 0, 10), NO_HOLES, QUAD).setColor(GREEN).setFeatureId(1L << 40);
        assertColor(picture(), 50, 50, 0xFF0000);

        first.setPositions(squareWithHole())
                .setHoles(new int[] {4})
                .setTriangles(FRAME)
                .setColor(BLUE);
        assertThat(Pixels.count(picture(), 0x0000FF)).isEqualTo(1200);
        first.setShown(false);
        assertThat(Pixels.count(picture(), 0x0000FF)).isZero();
        assertThat(Pixels.count(picture(), 0x00FF00)).isEqualTo(100);
        assertThat(scene.pick(85, 15)).contains(1L << 40);
    }

    @Test
    void badShapeIsRefusedAndChangesNothing() {
        BufferPolygon polygon = polygons.add(packed(0, 0, 0, 10), NO_HOLES, QUAD);
        String before = polygons.toJson();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> polygon.setPositions(new double[9]))
                .withMessageContaining("below 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> polygons.add(squareWithHole(), new int[] {8}, FRAME))
                .withMessageContaining("hole 0");
        assertThat(polygons.toJson()).isEqualTo(before);
    }

    @Test
    void cloneIsEqualAndIndependent() throws IOException {
        polygons.add(new double[] {0, 0, 0, 1e21, 0, 0, 0, 0.5, 0}, NO_HOLES, new int[] {0, 1, 2})
                .setColor(Color.RED.withAlpha(0.5))
                .setFeatureId(7)
                .setShown(false);
        BufferPolygonCollection clone = polygons.copy();
        polygons.get(0).setShape(squareWithHole(), NO_HOLES, FRAME).setColor(BLUE);

        ObjectMapper json = new ObjectMapper();
        assertThat(json.readTree(clone.toJson())).isEqualTo(json.readTree("""
                [{"featureId": 7, "show": false, "color": "#ff000080",
                  "positions": [0.0, 0.0, 0.0, 1e21, 0.0, 0.0, 0.0, 0.5, 0.0], "holes": [], "triangles": [0, 1, 2]}]"""));
    }

    @Test
    void translucentPolygonsBlendFromFarToNearUnlessDraped() {
        polygons.add(packed(0, 0, 1, 10), NO_HOLES, QUAD).setColor(Color.RED.withAlpha(0.5));
        polygons.add(packed(0, 0, 0, 10), NO_HOLES, QUAD).setColor(BLUE.withAlpha(0.5));
        assertColor(picture(), 50, 50, 0x800040);
        polygons.setDraped(true);
        assertColor(picture(), 50, 50, 0x400080);
    }

    @Test
    void oneWindowRecoloursAHundredThousandPolygonsThatTakeOneDrawCall() {
        double[][] cells = IntStream.range(0, 100)
                .mapToObj(x -> packed(x - 49.5, 0.5, 0, 1))
                .toArray(double[][]::new);
        for (int i = 0; i < 100_000; i++) {
            polygons.add(cells[i % 100], NO_HOLES, QUAD);
        }
        BufferPolygon window = polygons.get(0);
        for (int i = 0; i < polygons.size(); i++) {
            window.moveTo(i).setColor(i % 100 < 25 ? GREEN : BLUE);
        }

        assertThat(Pixels.count(picture(), 0x00FF00)).isEqualTo(25);
        assertThat(scene.statistics().drawCalls()).isOne();
        assertThat(scene.pick(42, 49)).contains(99_942L);
    }

    private static double[] squareWithHole() {
        return DoubleStream.concat(Arrays.stream(packed(0, 0, 0, 40)), Arrays.stream(packed(0, 0, 0, 20)))
                .toArray();
    }

    private static double[] packed(double x, double y, double z, double side) {
        return square(x, y, z, side).stream()
                .flatMapToDouble(corner -> DoubleStream.of(corner.x(), corner.y(), corner.z()))
                .toArray();
    }
}
