package dev.orrery.render.scene;

import static org.joml.Math.clamp;

import java.util.BitSet;

/** Which parts of the window are taken, in cells of a few pixels. */
final class ScreenSpace {
    private static final int CELL_PIXELS = 3;

    private final BitSet taken = new BitSet();
    private int columns;
    private int rows;

    void clear(int width, int height) {
        taken.clear();
        columns = width / CELL_PIXELS + 1;
        rows = height / CELL_PIXELS + 1;
    }

    /** Takes a rectangle of pixels, unless some of it is taken already. */
    boolean claim(double x, double y, double width, double height) {
        int from = cell(x, columns);
        int to = cell(x + width, columns);
        int firstRow = cell(y, rows);
        int endRow = cell(y + height, rows);
        for (int row = firstRow; row < endRow; row++) {
            int next = taken.nextSetBit(row * columns + from);
            if (next >= 0 && next < row * columns + to) {
                return false;
            }
        }
        for (int row = firstRow; row < endRow && from < to; row++) {
            taken.set(row * columns + from, row * columns + to);
        }
        return true;
    }

    private static int cell(double pixels, int count) {
        return (int) clamp(0, count, Math.rint(pixels / CELL_PIXELS));
    }
}
