package dev.orrery.render.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Rectangle;
import dev.orrery.render.geometry.MeshRepair.Winding;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MeshRepairTest {
    private static final double[] QUAD = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0};
    private static final Cartesian3 UP = new Cartesian3(0, 0, 1);

    @Test
    void repeatedAndCollinearCornersGoButANormalWhoseComponentsSumToZeroStays() {
        double[] positions = {0, 0, 0, 1, 1, 0, 0, 0, 1, 2, 2, 0};
        Geometry mesh = Meshes.triangles(positions, 0, 1, 2, 0, 0, 1, 0, 1, 3);
        assertThat(mesh.faceArea(0)).isEqualTo(new Cartesian3(1, -1, 0));
        assertThat(MeshRepair.removeDegenerateTriangles(mesh).indices()).containsExactly(0, 1, 2);
    }

    @Test
    void quadOfOppositeTrianglesIsTurnedToFaceOneWay() {
        Geometry mesh = GeometryPipeline.computeNormals(Meshes.triangles(QUAD, 0, 1, 2, 0, 3, 2));
        assertThat(Meshes.vectors(mesh, Geometry.NORMAL)).containsExactly(UP, UP, UP, UP);
        assertThat(Meshes.backwardShare(mesh)).isZero();
    }

    @Test
    void onRequestOppositeTrianglesKeepTheirFacingAndGetTheirOwnVertices() {
        Geometry mesh =
                GeometryPipeline.computeNormals(Meshes.triangles(QUAD, 0, 1, 2, 0, 3, 2), Winding.DUPLICATE_VERTICES);
        assertThat(Meshes.vectors(mesh, Geometry.NORMAL))
                .extracting(Cartesian3::z)
                .containsExactlyInAnyOrder(1.0, 1.0, 1.0, -1.0, -1.0, -1.0);
        assertThat(Meshes.backwardShare(mesh)).isZero();
    }

    @Test
    void fanWhoseFacesCancelIsSplitAtItsHub() {
        double[] bowTie = {0, 0, 0, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0};
        Geometry mesh = GeometryPipeline.computeNormals(Meshes.triangles(bowTie, 0, 1, 2, 0, 4, 3));
        assertThat(Meshes.vectors(mesh, Geometry.NORMAL)).hasSize(6).allMatch(normal -> Math.abs(normal.z()) == 1);
        assertThat(Meshes.backwardShare(mesh)).isZero();
    }

    @Test
    void moebiusStripIsCutOnce() {
        int steps = 12;
        double[] positions = new double[6 * steps];
        IntList indices = new IntList();
        for (int i = 0; i < 2 * steps; i++) {
            double angle = (i - i % 2) * Math.PI / steps;
            double across = i % 2 - 0.5;
            positions[3 * i] = (3 + across * Math.cos(angle / 2)) * Math.cos(angle);
            positions[3 * i + 1] = (3 + across * Math.cos(angle / 2)) * Math.sin(angle);
            positions[3 * i + 2] = across * Math.sin(angle / 2);
        }
        for (int i = 0; i < 2 * steps; i += 2) {
            boolean last = i + 2 == 2 * steps;
            indices.add(i, i + 1, last ? 1 : i + 2);
            indices.add(i + 1, last ? 0 : i + 3, last ? 1 : i + 2);
        }
        Geometry mesh = GeometryPipeline.computeNormals(Meshes.triangles(positions, indices.toArray()));
        assertThat(mesh.vertexCount()).isBetween(2 * steps + 2, 2 * steps + 4);
        assertThat(Meshes.backwardShare(mesh)).isZero();
    }

    @Test
    void aFewTurnedTrianglesFollowTheMajority() {
        Geometry sheet =
                RectangleGeometry.of(Rectangle.ofDegrees(0, 0, 5, 5)).createGeometry(VertexFormat.POSITION_ONLY);
        int[] spoiled = sheet.indices();
        for (int i = 0; i < spoiled.length; i += 12) {
            spoiled[i + 1] = sheet.index(i + 2);
            spoiled[i + 2] = sheet.index(i + 1);
        }
        assertThat(MeshRepair.repairWinding(sheet.withIndices(spoiled), Winding.MAKE_CONSISTENT)
                        .indices())
                .isEqualTo(sheet.indices());
    }

    @Property(tries = 200, seed = "1")
    void anySoupOfTrianglesGetsUnitNormals(@ForAll long seed, @ForAll Winding winding) {
        Random random = new Random(seed);
        Geometry soup = Meshes.triangles(
                random.ints(18, 0, 2).asDoubleStream().toArray(),
                random.ints(30, 0, 6).toArray());
        assertThat(Meshes.vectors(GeometryPipeline.computeNormals(soup, winding), Geometry.NORMAL))
                .allMatch(normal -> Math.abs(normal.magnitude() - 1) < 1e-6);
    }
}
