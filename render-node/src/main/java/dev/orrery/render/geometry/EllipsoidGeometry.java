package dev.orrery.render.geometry;

import static org.joml.Math.clamp;

import dev.orrery.geo.Cartesian3;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An ellipsoid about the origin, or part of one. A texture wraps around it as a world map does, starting at +x.
 *
 * @param innerRadii the radii of a hollow; with one, the cut faces of a sector are closed
 * @param stacks divisions of a whole ellipsoid from pole to pole, kept within 2 to 512
 * @param slices divisions of a whole ellipsoid around the z axis, kept within 3 to 512
 */
public record EllipsoidGeometry(
        Cartesian3 radii, @Nullable Cartesian3 innerRadii, Sector sector, int stacks, int slices) implements Shape {
    private static final double TURN = 2 * Math.PI;

    /** A range of directions. Clock angles run from +x toward +y, and cone angles from +z toward -z. */
    public record Sector(double minimumClock, double maximumClock, double minimumCone, double maximumCone) {
        public static final Sector ALL = new Sector(0, TURN, 0, Math.PI);

        /** Puts each pair in order, and cuts it to one turn of the clock and to cone angles from 0 to π. */
        public Sector {
            Require.finite("minimumClock", minimumClock);
            Require.finite("maximumClock", maximumClock);
            Require.finite("minimumCone", minimumCone);
            Require.finite("maximumCone", maximumCone);
            double firstClock = Math.min(minimumClock, maximumClock);
            maximumClock = Math.min(Math.max(minimumClock, maximumClock), firstClock + TURN);
            minimumClock = firstClock;
            double firstCone = Math.min(minimumCone, maximumCone);
            maximumCone = clamp(0, Math.PI, Math.max(minimumCone, maximumCone));
            minimumCone = clamp(0, Math.PI, firstCone);
        }

        private boolean goesAround() {
            return maximumClock - minimumClock > TURN - 1e-9;
        }

        private int stacksOf(int whole) {
            return Math.max(1, (int) Math.ceil(whole * (maximumCone - minimumCone) / Math.PI - 1e-9));
        }

        private int slicesOf(int whole) {
            return Math.max(1, (int) Math.ceil(whole * (maximumClock - minimumClock) / TURN - 1e-9));
        }

        /** The unit vector at fractions of the way through the clock angles, and from the bottom to the top. */
        private Cartesian3 direction(double around, double upward) {
            double clock = goesAround() && around == 1 ? minimumClock : between(minimumClock, maximumClock, around);
            return Place.up(clock, Math.PI / 2 - between(maximumCone, minimumCone, upward));
        }

        private static double between(double from, double to, double fraction) {
            return from * (1 - fraction) + to * fraction;
        }
    }

    public EllipsoidGeometry {
        Require.notNegative("radii", radii);
        if (innerRadii != null) {
            Require.notNegative("innerRadii", innerRadii);
            innerRadii = innerRadii.equals(radii) ? null : innerRadii;
        }
        stacks = Tessellation.divisions(stacks, 2);
        slices = Tessellation.divisions(slices, 3);
    }

    /** With these radii, in 64 stacks and 64 slices. */
    public static EllipsoidGeometry of(double x, double y, double z) {
        return new EllipsoidGeometry(new Cartesian3(x, y, z), null, Sector.ALL, 64, 64);
    }

    public static EllipsoidGeometry sphere(double radius) {
        return of(radius, radius, radius);
    }

    public EllipsoidGeometry withInnerRadii(Cartesian3 hollow) {
        return new EllipsoidGeometry(radii, hollow, sector, stacks, slices);
    }

    public EllipsoidGeometry withSector(Sector part) {
        return new EllipsoidGeometry(radii, innerRadii, part, stacks, slices);
    }

    @Override
    public boolean isClosed() {
        return innerRadii != null || (sector.goesAround() && sector.minimumCone == 0 && sector.maximumCone == Math.PI);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        int rows = sector.stacksOf(stacks);
        int columns = sector.slicesOf(slices);
        shell(mesh, radii, rows, columns, false);
        if (innerRadii != null) {
            shell(mesh, innerRadii, rows, columns, true);
            if (sector.minimumCone > 0) {
                cut(mesh, innerRadii, columns, along -> sector.direction(along, 1), false);
            }
            if (sector.maximumCone < Math.PI) {
                cut(mesh, innerRadii, columns, along -> sector.direction(along, 0), true);
            }
            if (!sector.goesAround()) {
                cut(mesh, innerRadii, rows, along -> sector.direction(0, along), false);
                cut(mesh, innerRadii, rows, along -> sector.direction(1, along), true);
            }
        }
        return mesh.build(format);
    }

    /** An outline of 10 stacks and 8 slices. */
    @Override
    public GeometrySource outline() {
        return outline(10, 8, 128);
    }

    /** Parallels and meridians that part the ellipsoid so many times, each drawn in {@code subdivisions} steps. */
    public GeometrySource outline(int stackPartitions, int slicePartitions, int subdivisions) {
        int rows = sector.stacksOf(Tessellation.divisions(stackPartitions, 1));
        int columns = sector.slicesOf(Tessellation.divisions(slicePartitions, 1));
        int steps = Math.min(
                Tessellation.divisions(subdivisions, 3), Tessellation.MAXIMUM_LINE_STEPS * 4 / (rows + columns));
        return format -> {
            LineBuilder lines = new LineBuilder();
            wireframe(lines, radii, rows, columns, steps);
            if (innerRadii != null) {
                wireframe(lines, innerRadii, rows, columns, steps);
                for (int corner = 0; corner < (sector.goesAround() ? 0 : 4); corner++) {
                    Cartesian3 direction = sector.direction(corner & 1, corner >> 1);
                    lines.segment(scale(direction, innerRadii), scale(direction, radii));
                }
            }
            return lines.build();
        };
    }

    private void wireframe(LineBuilder lines, Cartesian3 size, int rows, int columns, int steps) {
        for (int row = 0; row <= rows; row++) {
            double upward = (double) row / rows;
            lines.strip(curve(size, steps, along -> sector.direction(along, upward)));
        }
        for (int column = sector.goesAround() ? 1 : 0; column <= columns; column++) {
            double around = (double) column / columns;
            lines.strip(curve(size, steps, along -> sector.direction(around, along)));
        }
    }

    private void shell(MeshBuilder mesh, Cartesian3 size, int rows, int columns, boolean inward) {
        // The gradient, times the product of the radii so that a radius of zero does no harm.
        Cartesian3 gradient = new Cartesian3(size.y() * size.z(), size.x() * size.z(), size.x() * size.y());
        int first = mesh.vertexCount();
        for (int row = 0; row <= rows; row++) {
            for (int column = 0; column <= columns; column++) {
                double around = (double) column / columns;
                Cartesian3 direction = sector.direction(around, (double) row / rows);
                Cartesian3 normal = Vectors.unitOr(scale(direction, gradient), direction);
                double clock = Sector.between(sector.minimumClock, sector.maximumClock, around);
                mesh.vertex(
                        scale(direction, size),
                        inward ? normal.times(-1) : normal,
                        textureS(clock, gradient),
                        0.5 + Math.asin(normal.z()) / Math.PI);
            }
        }
        mesh.grid(first, rows + 1, columns + 1, inward);
    }

    /** The longitude of the normal, in turns. A sector that spans +x starts the texture at its own edge instead. */
    private double textureS(double clock, Cartesian3 gradient) {
        double start = TURN * Math.floor(sector.minimumClock / TURN);
        if (sector.maximumClock - start > TURN + 1e-9) {
            return (clock - sector.minimumClock) / TURN;
        }
        double longitude = Math.atan2(Math.sin(clock) * gradient.y(), Math.cos(clock) * gradient.x());
        return (clock - start + Math.IEEEremainder(longitude - clock, TURN)) / TURN;
    }

    /** The face between the two shells along one edge of the sector. */
    private void cut(MeshBuilder mesh, Cartesian3 hollow, int steps, DoubleFunction<Cartesian3> edge, boolean flipped) {
        List<Cartesian3> outer = curve(radii, steps, edge);
        int first = mesh.vertexCount();
        for (List<Cartesian3> rim : List.of(outer, curve(hollow, steps, edge))) {
            double t = mesh.vertexCount() == first ? 1 : 0;
            for (int i = 0; i <= steps; i++) {
                Cartesian3 along = outer.get(Math.min(i + 1, steps)).minus(outer.get(Math.max(i - 1, 0)));
                mesh.vertex(rim.get(i), outer.get(i).cross(along).times(flipped ? -1 : 1), (double) i / steps, t);
            }
        }
        mesh.grid(first, 2, steps + 1, flipped);
    }

    private static List<Cartesian3> curve(Cartesian3 size, int steps, DoubleFunction<Cartesian3> direction) {
        return IntStream.rangeClosed(0, steps)
                .mapToObj(i -> scale(direction.apply((double) i / steps), size))
                .toList();
    }

    private static Cartesian3 scale(Cartesian3 vector, Cartesian3 factors) {
        return new Cartesian3(vector.x() * factors.x(), vector.y() * factors.y(), vector.z() * factors.z());
    }
}
