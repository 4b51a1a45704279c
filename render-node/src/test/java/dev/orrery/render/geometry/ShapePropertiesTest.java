package dev.orrery.render.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Ellipsoid;
import dev.orrery.graphics.ArcType;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.RandomShapes.Kind;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ShapePropertiesTest {
    @Property(tries = 240, seed = "1")
    void solidsAreClosedAndFaceOutward(@ForAll Kind kind, @ForAll long seed) {
        Shape shape = new RandomShapes(seed).solid(kind);
        Geometry mesh = shape.createGeometry(VertexFormat.POSITION_AND_NORMAL);
        assertThat(shape.isClosed()).isTrue();
        assertThat(Meshes.openEdges(mesh)).isZero();
        assertThat(Meshes.volume(mesh)).isPositive();
        assertThat(Meshes.backwardShare(mesh)).isLessThan(1e-4);
    }

    @Property(tries = 120, seed = "2")
    void meshesAreFiniteWithUnitFramesAndEnclosingSpheres(@ForAll Kind kind, @ForAll long seed) {
        Shape shape = new RandomShapes(seed).solid(kind);
        Geometry mesh = shape.createGeometry(VertexFormat.ALL);
        assertThat(Meshes.isFinite(mesh)).isTrue();
        for (String name : List.of(Geometry.NORMAL, Geometry.TANGENT, Geometry.BITANGENT)) {
            assertThat(Meshes.vectors(mesh, name)).allMatch(vector -> Math.abs(vector.magnitude() - 1) < 1e-5);
        }
        BoundingSphere sphere = mesh.boundingSphere();
        assertThat(Meshes.vectors(mesh, Geometry.POSITION)).allMatch(position -> sphere.distanceTo(position) < 1e-6);

        Geometry outline = shape.outline().createGeometry(VertexFormat.ALL);
        assertThat(outline.primitiveType()).isEqualTo(PrimitiveType.LINES);
        assertThat(outline.indexCount()).isPositive();
        assertThat(Meshes.vectors(outline, Geometry.POSITION))
                .allMatch(position -> sphere.distanceTo(position) < 0.05 * sphere.radius());
    }

    @Property(tries = 100, seed = "3")
    void polygonAreaIsThatOfItsRingLessItsHoles(@ForAll long seed) {
        PolygonHierarchy polygon = new RandomShapes(seed).polygon();
        double expected = area(polygon.positions())
                - polygon.holes().stream()
                        .mapToDouble(ShapePropertiesTest::area)
                        .sum();
        Geometry mesh = PolygonGeometry.of(polygon).createGeometry(VertexFormat.POSITION_AND_NORMAL);
        assertThat(Meshes.area(mesh)).isCloseTo(expected, withinPercentage(0.1));
        assertThat(Meshes.backwardShare(mesh)).isLessThan(1e-6);
    }

    @Property(tries = 50, seed = "4")
    void wallsAndLinesAreFinite(@ForAll long seed, @ForAll ArcType arcType) {
        List<Cartesian3> line = new RandomShapes(seed).line();
        Geometry wall = WallGeometry.of(line, 10, 500).createGeometry(VertexFormat.ALL);
        assertThat(Meshes.isFinite(wall)).isTrue();
        assertThat(Meshes.backwardShare(wall)).isZero();
        Geometry polyline = PolylineGeometry.of(line).withArcType(arcType).createGeometry(VertexFormat.ALL);
        assertThat(Meshes.isFinite(polyline)).isTrue();
        assertThat(Meshes.vectors(polyline, Geometry.POSITION)).containsSubsequence(line);
    }

    /** The solid angle of the ring's normals, over the Gaussian curvature in its middle. */
    private static double area(List<Cartesian3> ring) {
        List<Cartesian3> normals =
                ring.stream().map(Ellipsoid.WGS84::surfaceNormal).toList();
        Cartesian3 hub =
                normals.stream().reduce(Cartesian3.ZERO, Cartesian3::plus).normalized();
        double solidAngle = 0;
        for (int i = 0; i < normals.size(); i++) {
            Cartesian3 a = normals.get(i);
            Cartesian3 b = normals.get((i + 1) % normals.size());
            solidAngle +=
                    2 * Math.atan2(hub.dot(a.minus(hub).cross(b.minus(hub))), 1 + hub.dot(a) + hub.dot(b) + a.dot(b));
        }
        double radius = Ellipsoid.WGS84.polarRadius() / (1 - 0.00669438 * hub.z() * hub.z());
        return Math.abs(solidAngle) * radius * radius;
    }
}
