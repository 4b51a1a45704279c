package dev.orrery.server.internal.stream;

import dev.orrery.geo.Rectangle;
import dev.orrery.property.PositionSampler;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A grid of one tick's positions, laid over the regions that are being watched, so that each view looks only at what is
 * near it. Its axes are stand-ins for longitude and latitude that keep their order and need no trigonometry.
 */
final class RegionIndex {
    private static final int SIDE = 128;
    /** The cell for positions whose longitude or latitude the stand-ins cannot tell. Every region looks at it. */
    private static final int ANYWHERE = SIDE * SIDE;

    private static final int END = -1;
    /** One turn of the longitude's stand-in, which runs from -2 to 2. */
    private static final double TURN = 4;
    /** Four times what the latitude's stand-in can be off by, outside the radius below. */
    private static final double MARGIN = 1e-4;

    private static final double SMALLEST_RADIUS = 6e6;
    /** WGS84's squared eccentricity times its equatorial radius. */
    private static final double NORMAL_OFFSET = 42_697.67;

    /** East is never below west, and so may exceed 2. */
    private record Box(double west, double south, double east, double north) {
        static Box of(Rectangle region) {
            return new Box(
                    longitude(Math.cos(region.west()), Math.sin(region.west())) - MARGIN,
                    latitude(Math.cos(region.south()), Math.sin(region.south())) - MARGIN,
                    longitude(Math.cos(region.east()), Math.sin(region.east()))
                            + (region.east() < region.west() ? TURN : 0)
                            + MARGIN,
                    latitude(Math.cos(region.north()), Math.sin(region.north())) + MARGIN);
        }

        Box union(Box other) {
            return new Box(
                    Math.min(west, other.west),
                    Math.min(south, other.south),
                    Math.max(east, other.east),
                    Math.max(north, other.north));
        }
    }

    /** Each cell is a linked list of slots. */
    private int[] first = {};

    private int[] next = {};
    private Box bounds = new Box(0, 0, 0, 0);
    private double columnsPerUnit;
    private double rowsPerUnit;

    /** There must be at least one region. */
    void build(PositionSampler positions, List<Rectangle> regions) {
        Box all = regions.stream().map(Box::of).reduce(Box::union).orElseThrow();
        bounds = all.west < -2 || all.east > 2 ? new Box(-2, all.south, 2, all.north) : all;
        columnsPerUnit = SIDE / (bounds.east - bounds.west);
        rowsPerUnit = SIDE / (bounds.north - bounds.south);
        if (first.length == 0 || next.length < positions.size()) {
            first = new int[ANYWHERE + 1];
            next = new int[positions.size() + positions.size() / 4];
        }
        Arrays.fill(first, END);
        for (int slot = positions.size() - 1; slot >= 0; slot--) {
            int cell = positions.quality(slot) == null
                    ? END
                    : cell(positions.x(slot), positions.y(slot), positions.z(slot));
            if (cell != END) {
                next[slot] = first[cell];
                first[cell] = slot;
            }
        }
    }

    private int cell(double x, double y, double z) {
        double fromAxis = Math.sqrt(x * x + y * y);
        double radius = Math.sqrt(x * x + y * y + z * z);
        if (fromAxis < 1 || radius < SMALLEST_RADIUS) {
            return ANYWHERE;
        }
        double longitude = longitude(x, y);
        double latitude = latitude(fromAxis * (1 - NORMAL_OFFSET / radius), z);
        boolean inside = longitude >= bounds.west
                && longitude <= bounds.east
                && latitude >= bounds.south
                && latitude <= bounds.north;
        return inside ? row(latitude) * SIDE + Math.floorMod(column(longitude), SIDE) : END;
    }

    /** Visits, once each, the slots inside one of the regions that this was built for, and some that are near it. */
    void forEachNear(Rectangle region, IntConsumer action) {
        Box box = Box.of(region);
        int west = column(box.west);
        int east = Math.min(column(box.east), west + SIDE - 1);
        for (int row = row(box.south), top = row(box.north); row <= top; row++) {
            for (int column = west; column <= east; column++) {
                visit(row * SIDE + Math.floorMod(column, SIDE), action);
            }
        }
        visit(ANYWHERE, action);
    }

    private void visit(int cell, IntConsumer action) {
        for (int slot = first[cell]; slot != END; slot = next[slot]) {
            action.accept(slot);
        }
    }

    private int column(double longitude) {
        return (int) Math.floor((longitude - bounds.west) * columnsPerUnit);
    }

    private int row(double latitude) {
        return Math.min(SIDE - 1, (int) ((latitude - bounds.south) * rowsPerUnit));
    }

    private static double longitude(double x, double y) {
        return Math.copySign(1 - x / (Math.abs(x) + Math.abs(y)), y);
    }

    private static double latitude(double outward, double northward) {
        return northward / (outward + Math.abs(northward));
    }
}
