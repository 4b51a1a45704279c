package dev.orrery.server.internal.source.table;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.IngestOptions;
import org.jspecify.annotations.Nullable;

/** A trial reading of a table's positions and times, which finds out whether they can be what the header says. */
final class Plausibility {
    private static final double LEAST_RADIUS = 6_340_000;
    private static final double LEAST_ORBIT_RADIUS = 6_480_000;
    private static final double METRES_PER_DEGREE = 111_000;
    /** No one vehicle gets further than this many metres, and this many more each second. */
    private static final double GREATEST_JITTER = 500;

    private static final double GREATEST_SPEED = 1000;

    private final PlaceColumns places;
    private final TimeColumns times;
    private long placed;
    private long swappable;
    private long outOfRange;
    private long underground;
    private long inOrbit;
    private long likeMapGrid;
    private long zeros;
    private long nearZero;
    private long jumps;
    private String evidence = "";
    private double @Nullable [] lastPlace;
    private long lastTime;
    private @Nullable Row example;

    Plausibility(PlaceColumns places, TimeColumns times) {
        this.places = places;
        this.times = times;
    }

    void add(Row row) {
        try {
            double[] place = places.read(row);
            if (place != null && place[0] == 0 && place[1] == 0) {
                zeros++;
            } else if (place != null) {
                placed++;
                example = requireNonNullElse(example, row);
                if (places.isCartesian()) {
                    addCartesian(place);
                } else {
                    addDegrees(place, row);
                }
            }
        } catch (BadRow e) {
            // The reading proper reports it.
        }
    }

    private void addCartesian(double[] place) {
        double radius = Math.hypot(Math.hypot(place[0], place[1]), place[2]);
        underground += radius < LEAST_RADIUS ? 1 : 0;
        inOrbit += radius > LEAST_ORBIT_RADIUS ? 1 : 0;
        likeMapGrid +=
                Math.abs(place[2]) < 9000 && place[0] > 1e5 && place[0] < 9e5 && place[1] > 0 && place[1] < 1e7 ? 1 : 0;
    }

    private void addDegrees(double[] place, Row row) {
        double east = Math.abs(place[0]);
        double north = Math.abs(place[1]);
        if (north > 90) {
            evidence = evidence.isEmpty() ? "line " + row.line() + " has the latitude " + place[1] : evidence;
            outOfRange++;
            swappable += north <= 180 && east <= 90 ? 1 : 0;
            return;
        }
        nearZero += east == 0 || north == 0 || Math.hypot(east, north) < 5 ? 1 : 0;
        long time = times.read(row);
        if (lastPlace != null) {
            double across = Math.IEEEremainder(place[0] - lastPlace[0], 360) * Math.cos(Math.toRadians(north));
            double metres = METRES_PER_DEGREE * Math.hypot(across, place[1] - lastPlace[1]);
            jumps += metres > GREATEST_JITTER + GREATEST_SPEED * Math.abs((double) time - (double) lastTime) / 1e9
                    ? 1
                    : 0;
        }
        lastPlace = place;
        lastTime = time;
    }

    /** Throws {@link Refused} if too many rows are impossible for them to be mere faults. */
    void check(IngestOptions options) {
        if ((swappable > 1 && 4 * swappable > placed)
                || (swappable >= 20 && 50 * swappable > placed)
                || (swappable > 0 && swappable == placed)) {
            throw places.swapped(evidence);
        }
        if (outOfRange > 0 && 10 * outOfRange > 9 * placed) {
            throw places.notDegrees(evidence);
        }
        if (options.get("frame").isEmpty() && placed > 0 && (2 * underground > placed || likeMapGrid == placed)) {
            throw places.notOnEarth();
        }
    }

    /** Whether the rows, taken in their order, could be the track of one vehicle. */
    boolean couldBeOneTrack() {
        return 10 * jumps <= placed;
    }

    /** Whether 0, 0 stands for "no fix": it does if nothing else in the table comes near it, or lies on its lines. */
    boolean zeroMeansNoFix() {
        return zeros > 0 && placed > 0 && nearZero == 0;
    }

    boolean isOrbit() {
        return 2 * inOrbit > placed;
    }

    Row example() {
        return requireNonNullElse(example, Row.faulty(0, ""));
    }
}
