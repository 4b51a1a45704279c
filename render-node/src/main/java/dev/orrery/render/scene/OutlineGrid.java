package dev.orrery.render.scene;

import java.util.List;

/**
 * Coasts and borders sorted into cells of longitude and latitude, so that a pixel's shader finds the few near it. Rows
 * run from south to north, and columns east from the antimeridian.
 */
final class OutlineGrid {
    /** How far outside a cell a segment is still listed in it, in cells. A line's width must fit in this. */
    private static final double MARGIN = 0.5;

    private static final int COAST_SHIFT = 1;
    private static final int BORDER_SHIFT = 7;
    private static final int FIRST_SHIFT = 12;

    /** Antarctica's outline includes a tiny ring around the pole, which is no coast. */
    private static final double SOUTHERNMOST_COAST = -89;

    final int columns;
    final int rows;

    /**
     * For each cell, from the lowest bit: whether its middle is land (1 bit), how many coast segments it lists (6), how
     * many border segments follow those (5), and where in {@link #segments} the list starts (20).
     */
    final int[] cells;

    /** Two ends for each segment, in cells from the middle of the cell that lists it. */
    final float[] segments;

    private interface SegmentVisitor {
        void visit(double x1, double y1, double x2, double y2);
    }

    private interface CellVisitor {
        void visit(int cell, double x1, double y1, double x2, double y2);
    }

    OutlineGrid(CountryOutlines outlines, int columns, int rows) {
        this.columns = columns;
        this.rows = rows;
        cells = new int[columns * rows];
        markLand(outlines.coasts());

        int[] coasts = new int[cells.length];
        int[] next = new int[cells.length];
        forEachListing(outlines.coasts(), (cell, x1, y1, x2, y2) -> coasts[cell]++);
        forEachListing(outlines.borders(), (cell, x1, y1, x2, y2) -> next[cell]++);
        int total = 0;
        for (int cell = 0; cell < cells.length; cell++) {
            int borders = next[cell];
            cells[cell] |= field(coasts[cell], COAST_SHIFT, BORDER_SHIFT)
                    | field(borders, BORDER_SHIFT, FIRST_SHIFT)
                    | field(total, FIRST_SHIFT, Integer.SIZE);
            next[cell] = total;
            total += coasts[cell] + borders;
        }

        float[] ends = new float[4 * total];
        CellVisitor store = (cell, x1, y1, x2, y2) -> {
            int at = 4 * next[cell]++;
            ends[at] = (float) x1;
            ends[at + 1] = (float) y1;
            ends[at + 2] = (float) x2;
            ends[at + 3] = (float) y2;
        };
        forEachListing(outlines.coasts(), store);
        forEachListing(outlines.borders(), store);
        segments = ends;
    }

    boolean isLand(int column, int row) {
        return (cells[row * columns + column] & 1) != 0;
    }

    boolean isNearCoast(int column, int row) {
        return (cells[row * columns + column] & ((1 << BORDER_SHIFT) - (1 << COAST_SHIFT))) != 0;
    }

    /** Walks down each column from the North Pole, which is sea, changing sides at each coast. */
    private void markLand(List<double[]> coasts) {
        forEachSegment(coasts, (x1, y1, x2, y2) -> {
            for (int x = (int) Math.ceil(Math.min(x1, x2)); x < Math.max(x1, x2); x++) {
                int rowBelow = (int) Math.floor(y1 + (y2 - y1) * (x - x1) / (x2 - x1));
                cells[rowBelow * columns + Math.floorMod(x, columns)] ^= 1;
            }
        });
        for (int cell = cells.length - columns - 1; cell >= 0; cell--) {
            cells[cell] ^= cells[cell + columns];
        }
    }

    private void forEachListing(List<double[]> lines, CellVisitor visitor) {
        forEachSegment(lines, (x1, y1, x2, y2) -> {
            double reachY = 0.5 + MARGIN;
            double reachX = 0.5 + MARGIN / Math.max(0.33, Math.sin(Math.PI * y1 / rows)); // cells narrow poleward
            double reachAcross = reachX * Math.abs(y2 - y1) + reachY * Math.abs(x2 - x1);
            int lowest = Math.max(0, (int) Math.ceil(Math.min(y1, y2) - reachY));
            for (int y = lowest; y <= Math.max(y1, y2) + reachY && y < rows; y++) {
                for (int x = (int) Math.ceil(Math.min(x1, x2) - reachX); x <= Math.max(x1, x2) + reachX; x++) {
                    if (Math.abs((x1 - x) * (y2 - y) - (y1 - y) * (x2 - x)) <= reachAcross) {
                        visitor.visit(y * columns + Math.floorMod(x, columns), x1 - x, y1 - y, x2 - x, y2 - y);
                    }
                }
            }
        });
    }

    /** In coordinates that are whole at the middles of cells. A segment goes the short way over the antimeridian. */
    private void forEachSegment(List<double[]> lines, SegmentVisitor visitor) {
        for (double[] line : lines) {
            for (int i = 0; i + 3 < line.length; i += 2) {
                if (line[i + 1] > SOUTHERNMOST_COAST) {
                    double x1 = columnOf(line[i]);
                    double x2 = columnOf(line[i + 2]);
                    x2 -= columns * Math.rint((x2 - x1) / columns);
                    visitor.visit(x1, rowOf(line[i + 1]), x2, rowOf(line[i + 3]));
                }
            }
        }
    }

    private double columnOf(double longitude) {
        return (longitude / 360 + 0.5) * columns - 0.5;
    }

    private double rowOf(double latitude) {
        return (latitude / 180 + 0.5) * rows - 0.5;
    }

    private static int field(int value, int shift, int end) {
        if (value >= 1 << (end - shift)) {
            throw new IllegalArgumentException("the outlines are too detailed for the grid: " + value + " segments");
        }
        return value << shift;
    }
}
