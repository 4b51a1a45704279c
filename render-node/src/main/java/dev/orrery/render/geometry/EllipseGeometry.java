package dev.orrery.render.geometry;

import static org.joml.Math.clamp;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Ellipsoid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An ellipse or circle on the ellipsoid. Its axes are distances over the surface from the point below the centre.
 *
 * @param rotation the angle of the major axis, anticlockwise from east
 * @param verticalLines how many lines of an extruded outline join the two faces
 */
public record EllipseGeometry(
        Cartesian3 center,
        double semiMajorAxis,
        double semiMinorAxis,
        double rotation,
        int verticalLines,
        SurfaceOptions options)
        implements Shape {
    /** A small ellipse is judged by the corners of its rim, which turns this many granularities at each. */
    private static final double RIM_COARSENESS = 4;

    public EllipseGeometry {
        Require.finite("center", center);
        Require.notNegative("semiMajorAxis", semiMajorAxis);
        Require.notNegative("semiMinorAxis", semiMinorAxis);
        Require.finite("rotation", rotation);
        verticalLines = Tessellation.divisions(verticalLines, 0);
    }

    /** Flat on the ellipsoid, with the major axis running east. */
    public static EllipseGeometry of(Cartesian3 center, double semiMajorAxis, double semiMinorAxis) {
        return new EllipseGeometry(center, semiMajorAxis, semiMinorAxis, 0, 16, SurfaceOptions.DEFAULT);
    }

    public static EllipseGeometry circle(Cartesian3 center, double radius) {
        return of(center, radius, radius);
    }

    public EllipseGeometry withRotation(double angle) {
        return new EllipseGeometry(center, semiMajorAxis, semiMinorAxis, angle, verticalLines, options);
    }

    public EllipseGeometry with(SurfaceOptions newOptions) {
        return new EllipseGeometry(center, semiMajorAxis, semiMinorAxis, rotation, verticalLines, newOptions);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        if (semiMajorAxis == 0 || semiMinorAxis == 0) {
            return new MeshBuilder().build(format);
        }
        List<Cartesian2> rim = rim();
        TextureFrame texture = new TextureFrame(rim, -options.stRotation());
        Function<Cartesian2, Place> chart = chart();
        int rings = Tessellation.steps(reach(), options.granularity(), Tessellation.MAXIMUM_DIVISIONS / 4);
        Footprint footprint = new Footprint();
        footprint.add(chart.apply(Cartesian2.ZERO), texture.st(Cartesian2.ZERO));
        int slices = rim.size();
        for (int ring = 1; ring <= rings; ring++) {
            int first = footprint.size();
            for (Cartesian2 end : rim) {
                Cartesian2 point = new Cartesian2(end.x() * ring / rings, end.y() * ring / rings);
                footprint.add(chart.apply(point), texture.st(point));
            }
            for (int slice = 0; slice < slices; slice++) {
                int here = first + slice;
                int next = first + (slice + 1) % slices;
                if (ring == 1) {
                    footprint.triangle(0, here, next);
                } else {
                    footprint.triangle(here - slices, here, next);
                    footprint.triangle(here - slices, next, next - slices);
                }
            }
        }
        return footprint.addTo(new MeshBuilder(), options).build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            List<Place> ring = rim().stream().map(chart()).toList();
            int posts = Math.min(verticalLines, ring.size());
            return new SurfaceOutline(options)
                    .ring(ring)
                    .posts(IntStream.range(0, posts)
                            .mapToObj(i -> ring.get(i * ring.size() / posts))
                            .toList())
                    .build();
        };
    }

    @Override
    public boolean isClosed() {
        return options.isExtruded();
    }

    /** The angle from the centre to the farthest point. */
    private double reach() {
        return Math.min(Math.max(semiMajorAxis, semiMinorAxis) / Place.EARTH_RADIUS, Math.PI);
    }

    /** The rim in metres east and north of the centre. It stops short of the antipode. */
    private List<Cartesian2> rim() {
        double sweep = 2 * Math.PI * clamp(1 / RIM_COARSENESS, 1, reach());
        int slices = 16 * Tessellation.steps(sweep / 16, options.granularity(), Tessellation.MAXIMUM_DIVISIONS / 16);
        double farthest = 0.99 * Math.PI * Ellipsoid.WGS84.polarRadius();
        double cos = Math.cos(rotation);
        double sin = Math.sin(rotation);
        List<Cartesian2> rim = new ArrayList<>(slices);
        for (int slice = 0; slice < slices; slice++) {
            Cartesian2 unit = Vectors.onCircle((double) slice / slices);
            double along = unit.x() * Math.min(semiMajorAxis, farthest);
            double across = unit.y() * Math.min(semiMinorAxis, farthest);
            rim.add(new Cartesian2(along * cos - across * sin, along * sin + across * cos));
        }
        return rim;
    }

    /** The azimuthal equidistant projection about the centre, backward, on the sphere that passes through it. */
    private Function<Cartesian2, Place> chart() {
        Place middle = Place.of(center);
        Cartesian3 origin = middle.at(0);
        Cartesian3 outward = origin.normalized();
        Cartesian3 east = Place.east(outward);
        Cartesian3 north = outward.cross(east);
        double radius = origin.magnitude();
        return point -> {
            Cartesian3 offset = east.times(point.x()).plus(north.times(point.y()));
            return Place.of(Vectors.turn(outward, offset.normalized(), offset.magnitude() / radius)
                            .times(radius))
                    .withHeight(options.height());
        };
    }
}
