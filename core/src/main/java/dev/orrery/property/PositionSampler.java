package dev.orrery.property;

import static java.util.Objects.requireNonNull;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.EarthOrientation;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeIntervalCollection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates very many positions at one instant, again and again, with the same results as {@link Property#valueAt}.
 * It keeps each position's current formula in dense arrays, and goes back to the property only when time leaves that
 * formula's span or it is told of an edit. Positions sit in numbered slots. For one thread at a time.
 */
public final class PositionSampler {
    private static final Quality[] QUALITIES = Quality.values();
    private static final byte NO_QUALITY = -1;

    /** Per slot: the first, last and origin of its segment. An empty span forces a new search. */
    private long[] times = {};
    /** Per slot: where its coefficients begin, and its number of terms. */
    private int[] formulas = {};

    private byte[] segmentQualities = {};
    private boolean[] inertial = {};
    private double[] coefficients = {};
    private int coefficientsUsed;

    /* Needed only when a segment is replaced. */
    private int[] capacities = {};
    private int[] hints = {};
    private final List<@Nullable Property<Cartesian3>> properties = new ArrayList<>();
    private final List<@Nullable TimeIntervalCollection<?>> availabilities = new ArrayList<>();
    private final List<@Nullable EarthOrientation> earths = new ArrayList<>();

    private double[] positions = {};
    private byte[] qualities = {};

    private final Segment segment = new Segment();
    private final Vector3d vector = new Vector3d();
    private final Matrix3d toFixed = new Matrix3d();
    private @Nullable EarthOrientation toFixedSource;

    /** One more than the highest slot that has been set. */
    public int size() {
        return properties.size();
    }

    /**
     * Puts a position into a slot, or empties it. Call this again after any edit of either argument.
     *
     * @param availability outside which the slot has no position; null for all time
     */
    public void set(
            int slot, @Nullable Property<Cartesian3> position, @Nullable TimeIntervalCollection<?> availability) {
        while (size() <= slot) {
            addSlot();
        }
        properties.set(slot, position);
        availabilities.set(slot, availability);
        expire(slot);
    }

    private void expire(int slot) {
        times[3 * slot] = Long.MAX_VALUE;
        times[3 * slot + 1] = Long.MIN_VALUE;
    }

    private void addSlot() {
        int slot = size();
        if (slot == hints.length) {
            int slots = slot + slot / 4 + 16;
            times = Arrays.copyOf(times, 3 * slots);
            formulas = Arrays.copyOf(formulas, 2 * slots);
            segmentQualities = Arrays.copyOf(segmentQualities, slots);
            inertial = Arrays.copyOf(inertial, slots);
            capacities = Arrays.copyOf(capacities, slots);
            hints = Arrays.copyOf(hints, slots);
            positions = Arrays.copyOf(positions, 3 * slots);
            qualities = Arrays.copyOf(qualities, slots);
        }
        properties.add(null);
        availabilities.add(null);
        earths.add(null);
        qualities[slot] = NO_QUALITY;
        expire(slot);
    }

    /** Works out every slot's position. */
    public void evaluate(JulianDate time) {
        long nanos = time.toTaiNanos();
        toFixedSource = null;
        for (int slot = 0, count = size(); slot < count; slot++) {
            update(slot, time, nanos);
        }
    }

    /** Works out the positions of some slots, and leaves the others as they were. */
    public void evaluate(JulianDate time, BitSet slots) {
        long nanos = time.toTaiNanos();
        toFixedSource = null;
        for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
            update(slot, time, nanos);
        }
    }

    private void update(int slot, JulianDate time, long nanos) {
        if (nanos < times[3 * slot] || nanos > times[3 * slot + 1]) {
            replaceSegment(slot, time, nanos);
        }
        evaluate(slot, time, nanos);
    }

    private void evaluate(int slot, JulianDate time, long nanos) {
        int start = formulas[2 * slot];
        int terms = formulas[2 * slot + 1];
        if (terms == Segment.ABSENT) {
            qualities[slot] = NO_QUALITY;
            return;
        }
        long origin = times[3 * slot + 2];
        double seconds = Nanos.secondsBetween(origin, nanos);
        double[] c = coefficients;
        double x;
        double y;
        double z;
        if (terms == Segment.GEODESIC) {
            GeodesicArc.evaluate(c, start, seconds, vector);
            x = vector.x;
            y = vector.y;
            z = vector.z;
        } else {
            int at = start + 3 * (terms - 1);
            x = c[at];
            y = c[at + 1];
            z = c[at + 2];
            while (at != start) {
                at -= 3;
                x = x * seconds + c[at];
                y = y * seconds + c[at + 1];
                z = z * seconds + c[at + 2];
            }
        }
        positions[3 * slot] = x;
        positions[3 * slot + 1] = y;
        positions[3 * slot + 2] = z;
        byte quality = segmentQualities[slot];
        if (nanos == origin) {
            quality = code(Segment.qualityAt(QUALITIES[quality], origin, nanos));
        }
        qualities[slot] = Double.isFinite(x + y + z) ? quality : NO_QUALITY;
        if (inertial[slot]) {
            turnToFixed(slot, time);
        }
    }

    private void turnToFixed(int slot, JulianDate time) {
        EarthOrientation earth = requireNonNull(earths.get(slot));
        if (!earth.equals(toFixedSource)) {
            toFixed.set(earth.inertialToFixed(time).toQuaterniond());
            toFixedSource = earth;
        }
        toFixed.transform(positions[3 * slot], positions[3 * slot + 1], positions[3 * slot + 2], vector);
        positions[3 * slot] = vector.x;
        positions[3 * slot + 1] = vector.y;
        positions[3 * slot + 2] = vector.z;
    }

    private void replaceSegment(int slot, JulianDate time, long nanos) {
        Property<Cartesian3> property = properties.get(slot);
        TimeIntervalCollection<?> availability = availabilities.get(slot);
        segment.hint = hints[slot];
        PositionSegments.find(availability == null || availability.contains(time) ? property : null, nanos, segment);
        if (availability != null) {
            segment.narrow(availability.intervalOrGapAt(time));
        }
        hints[slot] = segment.hint;
        times[3 * slot] = segment.first;
        times[3 * slot + 1] = segment.last;
        times[3 * slot + 2] = segment.origin;
        if (segment.borrowed || segment.opaque) {
            expire(slot);
        }
        segmentQualities[slot] = code(segment.quality);
        inertial[slot] = segment.earth != null;
        if (inertial[slot]) {
            earths.set(slot, segment.earth);
        }
        int length = segment.terms == Segment.GEODESIC ? GeodesicArc.LENGTH : 3 * segment.terms;
        if (length > capacities[slot]) {
            // A slot's room only grows, and at least by half, so abandoned room never exceeds twice that in use.
            reserve(slot, Math.max(Math.max(length, 6), capacities[slot] * 3 / 2));
        }
        formulas[2 * slot + 1] = segment.terms;
        System.arraycopy(segment.coefficients, 0, coefficients, formulas[2 * slot], length);
    }

    private void reserve(int slot, int length) {
        if (coefficientsUsed + length > coefficients.length) {
            coefficients = Arrays.copyOf(coefficients, (coefficientsUsed + length) / 4 * 5 + 64);
        }
        formulas[2 * slot] = coefficientsUsed;
        capacities[slot] = length;
        coefficientsUsed += length;
    }

    @SuppressWarnings("EnumOrdinal") // private to this class, and undone through QUALITIES
    private static byte code(Quality quality) {
        return (byte) quality.ordinal();
    }

    /** The quality of a slot's position as last evaluated, or null if it had none. */
    public @Nullable Quality quality(int slot) {
        return qualities[slot] == NO_QUALITY ? null : QUALITIES[qualities[slot]];
    }

    /** Earth-fixed, as last evaluated. It has a meaning only if {@link #quality} is not null. */
    public double x(int slot) {
        return positions[3 * slot];
    }

    public double y(int slot) {
        return positions[3 * slot + 1];
    }

    public double z(int slot) {
        return positions[3 * slot + 2];
    }
}
