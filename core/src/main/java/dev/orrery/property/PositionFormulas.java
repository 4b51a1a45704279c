package dev.orrery.property;

import java.util.Arrays;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * The current {@link Segment} of many positions, and their latest values, in dense arrays by slot. Threads may work on
 * different slots at once, except to add slots or to reserve room.
 */
final class PositionFormulas {
    private static final Quality[] QUALITIES = Quality.values();
    private static final byte NO_QUALITY = -1;

    /** Per slot: the first, last and origin of its segment. An empty span forces a new search. */
    private long[] times = {};

    /** Per slot: where its coefficients begin, and its number of terms. */
    private int[] formulas = {};

    private byte[] segmentQualities = {};
    private boolean[] needsNoLater = {};
    private int[] capacities = {};
    private double[] coefficients = {};
    private int coefficientsUsed;

    /** Per slot: x, y and z. */
    double[] positions = {};

    private byte[] qualities = {};

    void grow(int slots) {
        int known = qualities.length;
        times = Arrays.copyOf(times, 3 * slots);
        formulas = Arrays.copyOf(formulas, 2 * slots);
        segmentQualities = Arrays.copyOf(segmentQualities, slots);
        needsNoLater = Arrays.copyOf(needsNoLater, slots);
        capacities = Arrays.copyOf(capacities, slots);
        positions = Arrays.copyOf(positions, 3 * slots);
        qualities = Arrays.copyOf(qualities, slots);
        Arrays.fill(qualities, known, slots, NO_QUALITY);
    }

    void expire(int slot) {
        times[3 * slot] = Long.MAX_VALUE;
        times[3 * slot + 1] = Long.MIN_VALUE;
        needsNoLater[slot] = false;
    }

    boolean holds(int slot, long nanos) {
        return nanos >= times[3 * slot] && nanos <= times[3 * slot + 1];
    }

    /** Whether the formula stays right whatever samples come from a time on. */
    boolean ignoresSamplesFrom(int slot, long nanos) {
        return needsNoLater[slot] && nanos > times[3 * slot + 1] + 1;
    }

    private static int length(Segment segment) {
        return segment.terms == Segment.GEODESIC ? GeodesicArc.LENGTH : 3 * segment.terms;
    }

    boolean hasRoom(int slot, Segment segment) {
        return length(segment) <= capacities[slot];
    }

    /** A slot's room only grows, and at least by half, so abandoned room never exceeds twice that in use. */
    void reserve(int slot, Segment segment) {
        int length = Math.max(Math.max(length(segment), 6), capacities[slot] * 3 / 2);
        if (coefficientsUsed + length > coefficients.length) {
            coefficients = Arrays.copyOf(coefficients, (coefficientsUsed + length) / 4 * 5 + 64);
        }
        formulas[2 * slot] = coefficientsUsed;
        capacities[slot] = length;
        coefficientsUsed += length;
    }

    /** There must be room. */
    void store(int slot, Segment segment) {
        times[3 * slot] = segment.first;
        times[3 * slot + 1] = segment.last;
        times[3 * slot + 2] = segment.origin;
        needsNoLater[slot] = segment.needsNoLater;
        if (segment.borrowed || segment.opaque) {
            expire(slot);
        }
        segmentQualities[slot] = code(segment.quality);
        formulas[2 * slot + 1] = segment.terms;
        System.arraycopy(segment.coefficients, 0, coefficients, formulas[2 * slot], length(segment));
    }

    /** In the formula's own frame. */
    void evaluate(int slot, long nanos, Vector3d scratch) {
        int start = formulas[2 * slot];
        int terms = formulas[2 * slot + 1];
        if (terms == Segment.ABSENT) {
            qualities[slot] = NO_QUALITY;
            return;
        }
        long origin = times[3 * slot + 2];
        double seconds = Nanos.secondsBetween(origin, nanos);
        // Given a constant, the compiler unrolls the loop. These are linear, cubic, and Lagrange 5 and 7.
        boolean finite = switch (terms) {
            case 2 -> polynomial(slot, start, 2, seconds);
            case 4 -> polynomial(slot, start, 4, seconds);
            case 6 -> polynomial(slot, start, 6, seconds);
            case 8 -> polynomial(slot, start, 8, seconds);
            case Segment.GEODESIC -> {
                GeodesicArc.evaluate(coefficients, start, seconds, scratch);
                yield put(slot, scratch.x, scratch.y, scratch.z);
            }
            default -> polynomial(slot, start, terms, seconds);
        };
        byte quality = segmentQualities[slot];
        if (nanos == origin) {
            quality = code(Segment.qualityAt(QUALITIES[quality], origin, nanos));
        }
        qualities[slot] = finite ? quality : NO_QUALITY;
    }

    private boolean polynomial(int slot, int start, int terms, double seconds) {
        double[] c = coefficients;
        double x = c[start + 3 * terms - 3];
        double y = c[start + 3 * terms - 2];
        double z = c[start + 3 * terms - 1];
        for (int term = terms - 2; term >= 0; term--) {
            x = x * seconds + c[start + 3 * term];
            y = y * seconds + c[start + 3 * term + 1];
            z = z * seconds + c[start + 3 * term + 2];
        }
        return put(slot, x, y, z);
    }

    /** Returns whether the position is finite. */
    private boolean put(int slot, double x, double y, double z) {
        positions[3 * slot] = x;
        positions[3 * slot + 1] = y;
        positions[3 * slot + 2] = z;
        return Double.isFinite(x + y + z);
    }

    @SuppressWarnings("EnumOrdinal") // private to this class, and undone through QUALITIES
    private static byte code(Quality quality) {
        return (byte) quality.ordinal();
    }

    @Nullable
    Quality quality(int slot) {
        return qualities[slot] == NO_QUALITY ? null : QUALITIES[qualities[slot]];
    }
}
