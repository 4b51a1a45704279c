package dev.orrery.render.geometry;

import static dev.orrery.render.geometry.Meshes.degrees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Rectangle;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.CornerType;
import dev.orrery.render.geometry.EllipsoidGeometry.Sector;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Expected places and texture coordinates are those of CesiumJS 1.145, unless a test names another source. */
class ShapesTest {
    private static final VertexFormat ST = VertexFormat.POSITION_AND_ST;
    private static final double EARTH_AREA = 5.10065622e14;

    @Test
    void extrudedPolygonLosesEachCapThatIsLeftOut() {
        PolygonGeometry prism = PolygonGeometry.of(List.of(
                        Cartesian3.ofDegrees(0, 0, 0),
                        Cartesian3.ofDegrees(0.1, 0, 0),
                        Cartesian3.ofDegrees(0, 0.1, 0)))
                .with(SurfaceOptions.between(0, 100));

        assertThat(prism.createGeometry(VertexFormat.POSITION_ONLY).indexCount())
                .isEqualTo(3 * (6 + 2));
        assertThat(prism.withCaps(false, true)
                        .createGeometry(VertexFormat.POSITION_ONLY)
                        .indexCount())
                .isEqualTo(3 * (6 + 1));
        assertThat(prism.withCaps(true, false).isClosed()).isFalse();
    }

    @Test
    void solidsHaveTheirTextbookVolumes() {
        assertThat(Meshes.volume(BoxGeometry.of(2, 3, 4).createGeometry(ST))).isCloseTo(24, within(1e-12));
        assertThat(Meshes.volume(CylinderGeometry.cone(3, 1).createGeometry(ST)))
                .isCloseTo(Math.PI, withinPercentage(0.1));
        EllipsoidGeometry quarterShell = EllipsoidGeometry.sphere(2)
                .withInnerRadii(new Cartesian3(1, 1, 1))
                .withSector(new Sector(0, Math.PI, 0, Math.PI / 2));
        assertThat(Meshes.volume(quarterShell.createGeometry(ST))).isCloseTo(7 * Math.PI / 3, withinPercentage(0.3));
    }

    @Test
    void vertexFormatChoosesTheAttributes() {
        BoxGeometry box = BoxGeometry.of(1, 1, 1);
        assertThat(box.createGeometry(VertexFormat.POSITION_ONLY).attributes()).containsOnlyKeys("position");
        assertThat(box.createGeometry(ST).attributes()).containsOnlyKeys("position", "st");
        assertThat(box.createGeometry(VertexFormat.POSITION_ONLY.withTangents(true))
                        .attributes())
                .containsOnlyKeys("position", "tangent", "bitangent");
    }

    @Test
    void rectangleTurnsAnticlockwiseUnderATextureThatStaysNorthUp() {
        Geometry mesh = RectangleGeometry.of(Rectangle.ofDegrees(-2, 59, 2, 61))
                .withRotation(0.5)
                .createGeometry(ST);
        assertVertex(mesh, 1.28, 61.84, 0.79, 1);
        assertVertex(mesh, -2.23, 59.92, 0, 0.48);
    }

    @Test
    void textureTurnsOneWayOnARectangleAndTheOtherOnAPolygon() {
        SurfaceOptions turned = SurfaceOptions.DEFAULT.withStRotation(0.5);
        assertVertex(
                RectangleGeometry.of(Rectangle.ofDegrees(-2, -1, 2, 1))
                        .with(turned)
                        .createGeometry(ST),
                -2,
                -1,
                0,
                0.52);
        assertVertex(
                PolygonGeometry.of(degrees(0, -2, -1, 2, -1, 2, 1, -2, 1))
                        .with(turned)
                        .createGeometry(ST),
                -2,
                -1,
                0.21,
                0);
    }

    @Test
    void ellipseTurnsAnticlockwiseFromEast() {
        Geometry turned = EllipseGeometry.of(Cartesian3.ofDegrees(0, 0, 0), 222_000, 111_000)
                .withRotation(0.5)
                .createGeometry(ST);
        assertVertex(turned, 1.75, 0.96, 0.98, 0.87);
        assertVertex(
                EllipseGeometry.of(Cartesian3.ofDegrees(0, 45, 0), 4e6, 2e6).createGeometry(ST), 45.67, 34.94, 1, 0.5);
    }

    @Test
    void corridorCornersPivotOnTheInside() {
        CorridorGeometry corridor = CorridorGeometry.of(degrees(0, 0, 0, 2, 0, 2, 3), 111_000);
        double square = 111_000.0 * 111_000;
        double mitred = Meshes.area(corridor.withCornerType(CornerType.MITERED).createGeometry(ST));
        assertThat(mitred).isCloseTo(5 * square, withinPercentage(0.5));
        assertThat(mitred
                        - Meshes.area(
                                corridor.withCornerType(CornerType.BEVELED).createGeometry(ST)))
                .isCloseTo(square / 2, withinPercentage(1));
        // A quarter disc of the whole width at the corner, and two half discs at the ends.
        assertThat(Meshes.area(corridor.createGeometry(ST)) - mitred)
                .isCloseTo((Math.PI / 2 - 1) * square, withinPercentage(1));
        assertVertex(corridor.withCornerType(CornerType.MITERED).createGeometry(ST), 0, 0.5, 0, 1);
    }

    @Test
    void volumeIsCentredOnItsLineAndRestsOnIt() {
        List<Cartesian2> wedge = List.of(new Cartesian2(500, -70), new Cartesian2(700, -70), new Cartesian2(500, 30));
        List<Cartographic> places = Meshes.places(
                PolylineVolumeGeometry.of(degrees(40, 0, 0, 0.1, 0), wedge).createGeometry(ST));
        assertThat(places).allMatch(place -> Math.abs(Math.abs(place.latitude()) * 6_335_439 - 100) < 0.1);
        assertThat(places)
                .filteredOn(place -> place.latitude() < 0)
                .allMatch(place -> Math.abs(place.height() - 40) < 0.01);
        assertThat(places).anyMatch(place -> place.latitude() > 0 && Math.abs(place.height() - 140) < 0.01);
    }

    @Test
    void wallRunsBetweenItsHeights() {
        WallGeometry wall =
                new WallGeometry(degrees(7, 0, 0, 2, 0), List.of(0.0, 100.0), List.of(300.0, 500.0), Math.PI / 180);
        assertThat(Meshes.places(wall.createGeometry(ST)))
                .extracting(place -> Math.round(place.height()))
                .containsExactly(0L, 300L, 50L, 400L, 100L, 500L);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new WallGeometry(wall.positions(), List.of(1.0), List.of(), 1))
                .withMessageContaining("minimumHeights");
    }

    /** The length from Flinders Peak to Buninyong is Geoscience Australia's example of Vincenty's formulae. */
    @Test
    void geodesicIsShortestAndRhumbLineKeepsItsLatitude() {
        List<Cartesian3> survey = degrees(0, 144.42486789, -37.95103342, 143.92649553, -37.65282114);
        assertThat(length(new PolylineGeometry(survey, ArcType.GEODESIC, 1e-5, List.of())))
                .isCloseTo(54_972.271, within(0.01));

        PolylineGeometry pacific = PolylineGeometry.of(degrees(0, 140, 40, -120, 40));
        assertThat(Meshes.places(pacific.withArcType(ArcType.RHUMB).createGeometry(ST)))
                .hasSizeGreaterThan(90)
                .allMatch(place ->
                        Math.abs(place.latitudeDegrees() - 40) < 1e-9 && Math.abs(place.longitudeDegrees()) > 119);
        assertThat(length(pacific)).isLessThan(0.95 * length(pacific.withArcType(ArcType.RHUMB)));
        assertThat(pacific.withArcType(ArcType.NONE).createGeometry(ST).vertexCount())
                .isEqualTo(2);
    }

    @Test
    void lineBetweenAntipodesStaysOnTheSurface() {
        assertThat(length(PolylineGeometry.of(degrees(0, 0, 0, 180, 0)))).isCloseTo(2.002e7, withinPercentage(0.2));
    }

    @Test
    void surfacesMayCoverMostOfTheGlobe() {
        assertThat(Meshes.area(RectangleGeometry.of(Rectangle.ofDegrees(-180, -90, 180, 90))
                        .createGeometry(ST)))
                .isCloseTo(EARTH_AREA, withinPercentage(0.02));
        List<Cartesian3> band = degrees(0, -150, -10, 0, -10, 150, -10, 150, 10, 0, 10, -150, 10);
        assertThat(Meshes.area(
                        PolygonGeometry.of(band).withArcType(ArcType.RHUMB).createGeometry(ST)))
                .isCloseTo(
                        Meshes.area(RectangleGeometry.of(Rectangle.ofDegrees(-150, -10, 150, 10))
                                .createGeometry(ST)),
                        withinPercentage(0.02));
    }

    @Test
    void largePolygonHugsTheSurface() {
        Geometry mesh = PolygonGeometry.of(degrees(0, 0, 50, 120, 50, -120, 50)).createGeometry(ST);
        for (int i = 0; i < mesh.indexCount(); i += 3) {
            Cartesian3 middle = mesh.position(mesh.index(i))
                    .plus(mesh.position(mesh.index(i + 1)))
                    .plus(mesh.position(mesh.index(i + 2)));
            assertThat(Cartographic.of(middle.times(1.0 / 3)).height()).isBetween(-800.0, 0.0);
        }
    }

    @Test
    void polygonWithItsOwnHeightsMayStandUpright() {
        List<Cartesian3> screen = new ArrayList<>(degrees(0, 0, 0, 0.001, 0));
        screen.addAll(degrees(50, 0.001, 0, 0, 0));
        assertThat(Meshes.area(
                        PolygonGeometry.of(screen).withPerPositionHeight().createGeometry(ST)))
                .isCloseTo(111.32 * 50, withinPercentage(0.01));
    }

    @Test
    void shapesWithNoExtentAreEmpty() {
        assertThat(List.of(
                        PolygonGeometry.of(degrees(0, 1, 1, 1, 1, 2, 2, 1, 1)),
                        CorridorGeometry.of(degrees(0, 1, 1, 1, 1), 10),
                        WallGeometry.of(degrees(9, 1, 1)),
                        PolylineVolumeGeometry.of(degrees(0, 1, 1, 2, 2), List.of(Cartesian2.ZERO)),
                        PolylineGeometry.of(List.of()),
                        CylinderGeometry.of(1, 0, 0),
                        EllipseGeometry.circle(Cartesian3.ZERO, 0)))
                .allMatch(source -> source.createGeometry(VertexFormat.ALL).indexCount() == 0);
    }

    @Test
    void absurdRequestsAreClamped() {
        SurfaceOptions fine = SurfaceOptions.DEFAULT.withGranularity(1e-9);
        List<Cartesian3> far = degrees(0, 0, 0, 60, 0, 30, 50);
        assertThat(List.of(
                        new CylinderGeometry(1, 1, 1, 39_979, 39_979),
                        new EllipsoidGeometry(new Cartesian3(1, 1, 1), null, Sector.ALL, 39_979, -1)
                                .outline(39_979, 39_979, 39_979),
                        EllipseGeometry.circle(far.get(0), 1e12).with(fine),
                        RectangleGeometry.of(Rectangle.ofDegrees(0, 0, 9, 9)).with(fine),
                        PolygonGeometry.of(far).with(fine),
                        CorridorGeometry.of(far, 1e9).with(fine),
                        new PolylineGeometry(far, ArcType.RHUMB, 1e-9, List.of())))
                .extracting(source -> source.createGeometry(ST))
                .allMatch(mesh -> mesh.indexCount() > 0 && mesh.vertexCount() < 300_000 && Meshes.isFinite(mesh));
    }

    @Test
    void hugeScribbleIsRefusedWhileASmallOneIsDrawn() {
        List<Cartesian3> scribble =
                degrees(0, new Random(1).doubles(60_000, 0, 0.5).toArray());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PolygonGeometry.of(scribble).createGeometry(ST))
                .withMessageContaining("crosses itself");
        assertThat(PolygonGeometry.of(scribble.subList(0, 50))
                        .createGeometry(ST)
                        .indexCount())
                .isPositive();
    }

    @Test
    void impossibleArgumentsAreRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BoxGeometry.of(1, -1, 1))
                .withMessageContaining("dimensions");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SurfaceOptions.at(Double.NaN))
                .withMessageContaining("height");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        RectangleGeometry.of(Rectangle.ofDegrees(0, 80, 90, 85)).withRotation(1))
                .withMessageContaining("pole");
    }

    private static void assertVertex(Geometry mesh, double longitude, double latitude, double s, double t) {
        Cartesian3 position = Cartesian3.ofDegrees(longitude, latitude, 0);
        assertThat(Meshes.vectors(mesh, Geometry.POSITION)).anyMatch(vertex -> vertex.distanceTo(position) < 1000);
        assertThat(Meshes.stNear(mesh, position).x()).isCloseTo(s, within(0.01));
        assertThat(Meshes.stNear(mesh, position).y()).isCloseTo(t, within(0.01));
    }

    private static double length(PolylineGeometry line) {
        Geometry mesh = line.createGeometry(ST);
        return IntStream.range(1, mesh.vertexCount())
                .mapToDouble(i -> mesh.position(i).distanceTo(mesh.position(i - 1)))
                .sum();
    }
}
