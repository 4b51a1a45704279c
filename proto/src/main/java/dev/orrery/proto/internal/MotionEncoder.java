package dev.orrery.proto.internal;

import static dev.orrery.proto.internal.Predictor.ACCELERATION;
import static dev.orrery.proto.internal.Predictor.POSITION_STEP;
import static dev.orrery.proto.internal.Predictor.STRIDE;
import static dev.orrery.proto.internal.Predictor.VELOCITY;

import java.util.Arrays;

/**
 * Decides when a prediction needs correcting, and to what. A decoder only adds what it is sent, so this policy can
 * change with no change to the protocol.
 */
final class MotionEncoder {
    /** One unit short of the tolerance, which leaves room for rounding. */
    private static final double LIMIT_SQUARED = Math.pow(Predictor.UNITS_PER_TOLERANCE - 1, 2);

    private static final double LARGEST_COORDINATE = 0x1p60;
    /** True positions kept for each slot: enough for two successive accelerations. A power of two. */
    private static final int HISTORY = 4;

    final Predictor predictor = new Predictor();

    private final double unitsPerMetre;
    private final long[] correction = new long[STRIDE];
    /** The positions of the last few frames, in units: one array for each frame, used in rotation. */
    private final double[][] history = new double[HISTORY][0];
    /** For each slot, the frame from which its history holds. */
    private long[] knownSince = {};

    private long frame;
    private long evenlySpacedSince;
    private int steps;
    private double[] current = history[0];

    MotionEncoder(double metresPerUnit) {
        unitsPerMetre = 1 / metresPerUnit;
    }

    void grow(int slots) {
        predictor.grow(slots);
        knownSince = Arrays.copyOf(knownSince, slots);
        Arrays.setAll(history, i -> Arrays.copyOf(history[i], 3 * slots));
        current = ago(0);
    }

    void beginFrame(int newSteps) {
        frame++;
        steps = newSteps;
        evenlySpacedSince = steps == 1 ? evenlySpacedSince : frame;
        current = ago(0);
    }

    private double[] ago(int frames) {
        return history[(int) (frame - frames) & (HISTORY - 1)];
    }

    boolean canEncode(double x, double y, double z) {
        return (Math.abs(x) + Math.abs(y) + Math.abs(z)) * unitsPerMetre < LARGEST_COORDINATE;
    }

    /** The slot has a position in this frame, and had none in the last. */
    void appear(int slot) {
        knownSince[slot] = frame;
    }

    void encode(int slot, double x, double y, double z, FrameWriter out) {
        predictor.advance(slot, steps);
        long[] state = predictor.state;
        double errorX = (current[3 * slot] = x * unitsPerMetre) - (double) state[slot * STRIDE];
        double errorY = (current[3 * slot + 1] = y * unitsPerMetre) - (double) state[slot * STRIDE + 1];
        double errorZ = (current[3 * slot + 2] = z * unitsPerMetre) - (double) state[slot * STRIDE + 2];
        if (errorX * errorX + errorY * errorY + errorZ * errorZ > LIMIT_SQUARED) {
            correct(slot, out);
        }
    }

    private void correct(int slot, FrameWriter out) {
        long[] state = predictor.state;
        boolean moving = frame > knownSince[slot] && steps > 0;
        boolean accelerating =
                frame - Math.max(knownSince[slot], evenlySpacedSince) >= HISTORY - 1 && acceleratesSteadily(slot);
        for (int axis = 0; axis < 3; axis++) {
            int at = slot * STRIDE + axis;
            int past = 3 * slot + axis;
            correction[axis] = Math.round((current[past] - (double) state[at]) / POSITION_STEP);
            correction[VELOCITY + axis] =
                    (moving ? Math.round((current[past] - ago(1)[past]) / steps) : 0) - state[at + VELOCITY];
            correction[ACCELERATION + axis] =
                    (accelerating ? Math.round(acceleration(past, 0)) : 0) - state[at + ACCELERATION];
            state[at] += correction[axis] * POSITION_STEP;
            state[at + VELOCITY] += correction[VELOCITY + axis];
            state[at + ACCELERATION] += correction[ACCELERATION + axis];
        }
        out.motion(slot, correction, 0);
        out.acceleration(slot, correction, ACCELERATION);
    }

    private double acceleration(int index, int framesAgo) {
        return ago(framesAgo)[index] - 2 * ago(framesAgo + 1)[index] + ago(framesAgo + 2)[index];
    }

    /** An orbit's acceleration is worth predicting. The jolt where two straight legs meet is not. */
    private boolean acceleratesSteadily(int slot) {
        double size = 0;
        double change = 0;
        for (int index = 3 * slot; index < 3 * slot + 3; index++) {
            size += Math.abs(acceleration(index, 0));
            change += Math.abs(acceleration(index, 0) - acceleration(index, 1));
        }
        return change < 0.1 * size;
    }
}
