package dev.orrery.render.scene;

import java.util.Arrays;

/**
 * Runs of varying length, laid end to end in an array that someone else owns, so that none costs an object. This keeps
 * where each starts, and moves the array's contents when one changes its length.
 */
final class PackedRuns {
    private int[] starts = new int[16];
    private int size;

    int start(int run) {
        return starts[run];
    }

    int length(int run) {
        return starts[run + 1] - starts[run];
    }

    int total() {
        return starts[size];
    }

    /** Adds an empty run at the end. */
    void add() {
        if (size + 1 == starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
        }
        starts[size + 1] = starts[size];
        size++;
    }

    /** Replaces a run's values, and returns the array, which is a larger copy if it had no room. */
    int[] replace(int[] array, int run, int[] values) {
        int needed = totalWith(run, values.length);
        int[] roomy = needed <= array.length ? array : Arrays.copyOf(array, Math.max(needed, 2 * array.length));
        splice(roomy, run, values, values.length);
        return roomy;
    }

    /** As for ints. */
    double[] replace(double[] array, int run, double[] values) {
        int needed = totalWith(run, values.length);
        double[] roomy = needed <= array.length ? array : Arrays.copyOf(array, Math.max(needed, 2 * array.length));
        splice(roomy, run, values, values.length);
        return roomy;
    }

    private int totalWith(int run, int length) {
        return Math.addExact(total() - length(run), length);
    }

    private void splice(Object array, int run, Object values, int length) {
        int growth = length - length(run);
        if (growth != 0) {
            System.arraycopy(array, starts[run + 1], array, starts[run + 1] + growth, total() - starts[run + 1]);
            for (int later = run + 1; later <= size; later++) {
                starts[later] += growth;
            }
        }
        System.arraycopy(values, 0, array, starts[run], length);
    }
}
