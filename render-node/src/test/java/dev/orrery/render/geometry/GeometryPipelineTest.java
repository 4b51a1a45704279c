package dev.orrery.render.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Rectangle;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;

class GeometryPipelineTest {
    private static final Geometry BALL = EllipsoidGeometry.sphere(1).createGeometry(VertexFormat.ALL);
    private static final Geometry BOX = BoxGeometry.of(1, 1, 1).createGeometry(VertexFormat.POSITION_AND_NORMAL);

    @Test
    void faceNormalsAreThoseOfTheTriangles() {
        Geometry faceted = GeometryPipeline.computeFaceNormals(BALL);
        assertThat(faceted.vertexCount()).isEqualTo(BALL.indexCount());
        assertThat(IntStream.range(0, faceted.vertexCount()))
                .allMatch(i -> faceted.attribute("normal")
                                .vector(i)
                                .distanceTo(faceted.faceArea(i / 3).normalized())
                        < 1e-6);
    }

    @Test
    void tangentsOfAMapPointEastAndBitangentsNorth() {
        Geometry map =
                RectangleGeometry.of(Rectangle.ofDegrees(0, 0, 0.01, 0.01)).createGeometry(VertexFormat.ALL);
        assertThat(Meshes.vectors(map, Geometry.TANGENT)).allMatch(tangent -> tangent.y() > 0.999);
        assertThat(Meshes.vectors(map, Geometry.BITANGENT)).allMatch(bitangent -> bitangent.z() > 0.999);
    }

    @Test
    void highAndLowPartsAddUpToAMicrometreAndTakeThePlaceOfPositions() {
        Geometry far = GeometryPipeline.transform(BOX, new Matrix4d().translation(6_378_137.123456, 0, 0));
        Geometry encoded = GeometryPipeline.encodeHighLow(far, Geometry.POSITION);
        assertThat(encoded.attribute("positionHigh").get(0)
                        + encoded.attribute("positionLow").get(0))
                .isCloseTo(far.position(0).x(), within(1e-7));
        assertThat(GeometryPipeline.createAttributeLocations(encoded))
                .isEqualTo(Map.of("positionHigh", 0, "positionLow", 1, "normal", 2));
    }

    @Test
    void cacheOrderShadesFewerVerticesForTheSameSurface() {
        Geometry reordered = GeometryPipeline.reorderForVertexCache(BALL);
        assertThat(cacheMisses(reordered)).isLessThan(cacheMisses(BALL) * 2 / 3);
        assertThat(reordered.indexCount()).isEqualTo(BALL.indexCount());
        assertThat(Meshes.openEdges(reordered)).isZero();
        assertThat(Meshes.volume(reordered)).isCloseTo(Meshes.volume(BALL), within(1e-9));
    }

    @Test
    void compressedNormalsUnfoldToWithinAHundredthOfADegree() {
        Geometry compressed = GeometryPipeline.compressVertices(BALL);
        assertThat(compressed.attributes())
                .containsOnlyKeys("position", "st", "normalOct", "tangentOct", "bitangentOct");
        assertThat(compressed.attribute("st").datatype()).isEqualTo(ComponentDatatype.UNSIGNED_SHORT);
        for (int i = 0; i < BALL.vertexCount(); i++) {
            double x = compressed.attribute("normalOct").get(2 * i) / 32767.5 - 1;
            double y = compressed.attribute("normalOct").get(2 * i + 1) / 32767.5 - 1;
            double z = 1 - Math.abs(x) - Math.abs(y);
            double fold = Math.max(-z, 0);
            Cartesian3 normal = new Cartesian3(x - Math.copySign(fold, x), y - Math.copySign(fold, y), z);
            assertThat(Vectors.angle(normal, BALL.attribute("normal").vector(i)))
                    .isLessThan(Math.toRadians(0.01));
        }
    }

    @Test
    void mirroredAndCombinedSolidsStillFaceOutward() {
        Geometry mirrored = GeometryPipeline.transform(
                BOX, new Matrix4d().translation(5, 0, 0).scale(-2, 1, 1));
        Geometry both = GeometryPipeline.combine(List.of(BALL, mirrored));
        assertThat(both.attributes()).containsOnlyKeys("position", "normal");
        assertThat(Meshes.volume(both)).isCloseTo(Meshes.volume(BALL) + 2, within(1e-9));
        assertThat(Meshes.backwardShare(both)).isZero();
    }

    @Test
    void stripsBecomePlainTrianglesThatFaceOneWay() {
        GeometryAttribute zigzag = GeometryAttribute.ofDoubles(3, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0);
        assertThat(Geometry.of(PrimitiveType.TRIANGLE_STRIP, Map.of("position", zigzag))
                        .indices())
                .containsExactly(0, 1, 2, 2, 1, 3);
    }

    @Test
    void malformedGeometryIsRefused() {
        Geometry lines = BoxGeometry.of(1, 1, 1).outline().createGeometry(VertexFormat.POSITION_ONLY);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GeometryPipeline.combine(List.of(BOX, lines)))
                .withMessageContaining("[TRIANGLES, LINES]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BOX.withAttribute("st", GeometryAttribute.ofFloats(2, 0, 0)))
                .withMessageContaining("\"st\" must have 24 vertices");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Meshes.triangles(new double[9], 0, 1, 3))
                .withMessageContaining("Index 3");
    }

    private static int cacheMisses(Geometry mesh) {
        Deque<Integer> cache = new ArrayDeque<>();
        int misses = 0;
        for (int index : mesh.indices()) {
            if (!cache.contains(index)) {
                misses++;
                cache.addLast(index);
                if (cache.size() > 24) {
                    cache.removeFirst();
                }
            }
        }
        return misses;
    }
}
