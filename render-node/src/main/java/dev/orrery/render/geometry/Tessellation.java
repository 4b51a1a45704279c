package dev.orrery.render.geometry;

import static org.joml.Math.clamp;

/** How finely shapes are divided, and the bounds that keep an absurd request cheap. */
final class Tessellation {
    static final double DEFAULT_GRANULARITY = Math.PI / 180;

    /** The most vertices in one shape. Only a huge list of positions can reach it. */
    static final int MAXIMUM_VERTICES = 1 << 21;

    /** The most divisions across a surface in either direction, or around a solid. */
    static final int MAXIMUM_DIVISIONS = 512;

    /** The most points that following the curve of the Earth may add to a line. */
    static final int MAXIMUM_LINE_STEPS = 1 << 14;

    /** Beyond this a chord cuts so deep into the Earth that a shape is no longer recognisable. */
    private static final double COARSEST = Math.PI / 8;

    private Tessellation() {}

    /** The granularity to use so that an angle is divided into no more than {@code maximumSteps}. */
    static double granularity(double wanted, double angle, int maximumSteps) {
        return Math.max(Math.min(wanted, COARSEST), angle / maximumSteps);
    }

    /** The number of equal steps, at least one, that keeps each within the granularity. */
    static int steps(double angle, double granularity, int maximumSteps) {
        return clamp(1, maximumSteps, (int) Math.ceil(angle / Math.min(granularity, COARSEST) - 1e-9));
    }

    /** A requested number of divisions, brought into range. */
    static int divisions(int wanted, int minimum) {
        return clamp(minimum, MAXIMUM_DIVISIONS, wanted);
    }

    static void requireRoom(long vertices) {
        if (vertices > MAXIMUM_VERTICES) {
            throw new IllegalArgumentException("The shape needs more than " + MAXIMUM_VERTICES
                    + " vertices; give it fewer positions or a coarser granularity");
        }
    }
}
