package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Rectangle;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.CornerType;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** Shapes of any size from metres to a continent, anywhere: a third at a pole, and a third on the antimeridian. */
final class RandomShapes {
    enum Kind {
        BOX,
        CYLINDER,
        ELLIPSOID,
        ELLIPSE,
        RECTANGLE,
        POLYGON,
        CORRIDOR,
        VOLUME
    }

    private final Random random;
    private final Cartographic center;
    private final double size;

    RandomShapes(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        size = Math.pow(10, random.nextDouble(0.5, 6.2));
        center = switch (random.nextInt(3)) {
            case 0 -> Cartographic.ofDegrees(0, random.nextBoolean() ? 90 : -90, 0);
            case 1 -> Cartographic.ofDegrees(180, random.nextDouble(-80, 80), 0);
            default -> Cartographic.ofDegrees(random.nextDouble(-180, 180), random.nextDouble(-90, 90), 0);
        };
    }

    Shape solid(Kind kind) {
        SurfaceOptions options = SurfaceOptions.between(
                        length() / 10, length() / 10 + (random.nextBoolean() ? 1 : -1) * size / 8)
                .withStRotation(angle());
        CornerType corners = List.of(CornerType.values()).get(random.nextInt(3));
        return switch (kind) {
            case BOX -> BoxGeometry.of(length(), length(), length());
            case CYLINDER ->
                new CylinderGeometry(length(), random.nextInt(2) * length(), length(), random.nextInt(3, 40), 4);
            case ELLIPSOID -> ellipsoid();
            case ELLIPSE ->
                EllipseGeometry.of(center.toCartesian(), length(), length())
                        .withRotation(angle())
                        .with(options);
            case RECTANGLE -> rectangle().with(options);
            case POLYGON ->
                PolygonGeometry.of(polygon())
                        .withArcType(
                                Math.abs(center.latitude()) < 1 && random.nextBoolean()
                                        ? ArcType.RHUMB
                                        : ArcType.GEODESIC)
                        .with(options);
            case CORRIDOR ->
                CorridorGeometry.of(line(), length() / 3)
                        .withCornerType(corners)
                        .with(options);
            case VOLUME -> PolylineVolumeGeometry.of(line(), star(0.03, 0.1)).withCornerType(corners);
        };
    }

    /** A concave polygon with up to nine holes. */
    PolygonHierarchy polygon() {
        List<List<Cartesian3>> holes = new ArrayList<>();
        for (int cell = random.nextInt(10); cell < 9; cell++) {
            double x = 0.18 * size * (cell % 3 - 1);
            double y = 0.18 * size * (Math.floorDiv(cell, 3) - 1);
            holes.add(onGlobe(star(0.04, 0.08).stream()
                    .map(point -> new Cartesian2(x + point.x(), y + point.y()))
                    .toList()));
        }
        return new PolygonHierarchy(onGlobe(star(0.5, 1)), holes);
    }

    /** A line with turns of every sharpness. */
    List<Cartesian3> line() {
        return onGlobe(Stream.generate(
                        () -> new Cartesian2(size * random.nextDouble(-1, 1), size * random.nextDouble(-1, 1)))
                .limit(random.nextInt(2, 7))
                .toList());
    }

    private EllipsoidGeometry ellipsoid() {
        Cartesian3 radii = new Cartesian3(length(), length(), length());
        EllipsoidGeometry whole = new EllipsoidGeometry(radii, null, EllipsoidGeometry.Sector.ALL, 16, 20);
        if (random.nextInt(3) == 0) {
            return whole;
        }
        double clock = angle();
        return whole.withInnerRadii(radii.times(random.nextInt(3) / 4.0))
                .withSector(new EllipsoidGeometry.Sector(
                        clock,
                        clock + random.nextDouble(0.1, 8),
                        random.nextDouble(-1, 1.5),
                        random.nextDouble(1.6, 4)));
    }

    private RectangleGeometry rectangle() {
        double half = length() / 6.4e6;
        double south = Math.max(center.latitude() - half, -Math.PI / 2);
        double north = Math.min(center.latitude() + half, Math.PI / 2);
        if (Math.abs(center.latitude()) == Math.PI / 2) {
            return RectangleGeometry.of(new Rectangle(-Math.PI, south, random.nextBoolean() ? Math.PI : 1, north));
        }
        double east = Math.IEEEremainder(center.longitude() + half, 2 * Math.PI);
        return RectangleGeometry.of(new Rectangle(center.longitude() - half, south, east, north))
                .withRotation(Math.abs(center.latitude()) < 1 ? angle() : 0);
    }

    private List<Cartesian2> star(double inner, double outer) {
        int count = random.nextInt(5, 14);
        double step = (random.nextBoolean() ? 2 : -2) * Math.PI / count;
        List<Cartesian2> ring = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double radius = size * random.nextDouble(inner, outer);
            ring.add(new Cartesian2(radius * Math.cos(i * step), radius * Math.sin(i * step)));
        }
        return ring;
    }

    private List<Cartesian3> onGlobe(List<Cartesian2> points) {
        Matrix4d frame = Transforms.eastNorthUpToFixed(center.toCartesian(), new Matrix4d());
        return points.stream()
                .map(point -> Cartesian3.of(frame.transformPosition(new Vector3d(point.x(), point.y(), 0))))
                .toList();
    }

    private double length() {
        return size * random.nextDouble(0.2, 1);
    }

    private double angle() {
        return random.nextDouble(-7, 7);
    }
}
