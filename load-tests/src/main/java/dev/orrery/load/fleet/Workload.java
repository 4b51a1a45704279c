package dev.orrery.load.fleet;

import dev.orrery.geo.Cartesian3;
import dev.orrery.time.JulianDate;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Where each entity of a fleet is, and when it says so. Entities report about once a second. */
public enum Workload {
    /** Each flies its own great circle at 250 m/s, 10 km up. It is the fleet of {@code peers/bench-cesium.cjs}. */
    FLEET {
        @Override
        public void state(int entity, double seconds, double[] row) {
            onCircle(entity, startAngle(entity) + SPEED / RADIUS * seconds, 0, SPEED, 0, row);
        }
    },
    /** Each weaves in turns of up to 3° a second, reports at jittered times with 5 m of noise, and is late one time in 20. */
    MANOEUVRING {
        @Override
        public void state(int entity, double seconds, double[] row) {
            double rate = 0.1;
            double swing = SPEED * Math.toRadians(3) / (rate * rate);
            double phase = entity + rate * seconds;
            onCircle(
                    entity,
                    startAngle(entity) + SPEED / RADIUS * seconds,
                    swing * Math.sin(phase),
                    SPEED,
                    swing * rate * Math.cos(phase),
                    row);
        }

        @Override
        public double sample(int entity, int report, double[] row) {
            // A late report swaps places with the one after it.
            boolean swapped = noise(entity, report / 2, 4) > 0.8;
            int index = swapped ? report ^ 1 : report;
            double seconds = index + 0.3 * noise(entity, index, 3);
            state(entity, seconds, row);
            for (int axis = 0; axis < 3; axis++) {
                row[axis] += 5 * noise(entity, index, axis);
            }
            return seconds;
        }
    };

    public static final JulianDate EPOCH = JulianDate.parse("2026-01-01T00:00:00Z");
    private static final double RADIUS = 6_388_137;
    private static final double SPEED = 250;
    /** Kept, since the harness shares its cores with the server. */
    private static final double[][] PLANES =
            IntStream.range(0, 100_000).mapToObj(Workload::plane).toArray(double[][]::new);

    /** Fills the row with the true position and velocity. */
    public abstract void state(int entity, double seconds, double[] row);

    /** Fills the row with an entity's report of a number, and returns its time in seconds. */
    public double sample(int entity, int report, double[] row) {
        state(entity, report, row);
        return report;
    }

    /** The straight line between an entity's reports on either side of a time, which is what a server must give. */
    public Cartesian3 between(int entity, double seconds) {
        double[] row = new double[6];
        double before = Double.NEGATIVE_INFINITY;
        double after = Double.POSITIVE_INFINITY;
        Cartesian3 from = Cartesian3.ZERO;
        Cartesian3 to = Cartesian3.ZERO;
        for (int report = Math.max(0, (int) seconds - 2); report <= lastReportNeeded(seconds); report++) {
            double at = sample(entity, report, row);
            if (at <= seconds && at > before) {
                before = at;
                from = new Cartesian3(row[0], row[1], row[2]);
            } else if (at > seconds && at < after) {
                after = at;
                to = new Cartesian3(row[0], row[1], row[2]);
            }
        }
        return from.lerp(to, (seconds - before) / (after - before));
    }

    /** No later report, however late or jittered, has a bearing on a time. */
    public static int lastReportNeeded(double seconds) {
        return (int) (seconds + 0.3) + 2;
    }

    public static String id(int entity) {
        return "e" + entity;
    }

    /** As the command line has it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** It repeats, on other circles, because the rounding of a larger angle would shake a position by 0.4 mm or more. */
    private static double startAngle(int entity) {
        return (entity % 100_000) * 2.399963;
    }

    /** From -1 to 1, and always the same for the same arguments. */
    private static double noise(int entity, int index, int channel) {
        return new SplittableRandom(((long) entity << 32) + index * 8L + channel).nextDouble(-1, 1);
    }

    private static void onCircle(
            int entity, double angle, double aside, double speed, double speedAside, double[] row) {
        double[] plane = entity < PLANES.length ? PLANES[entity] : plane(entity);
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        turn(RADIUS * cos, RADIUS * sin, aside, plane, row, 0);
        turn(-speed * sin, speed * cos, speedAside, plane, row, 3);
    }

    /** The cosine and sine of the tilt of an entity's circle, and then of its node. */
    private static double[] plane(int entity) {
        double tilt = entity * 0.618034 % 1 * Math.PI;
        double node = entity * 0.7548777;
        return new double[] {Math.cos(tilt), Math.sin(tilt), Math.cos(node), Math.sin(node)};
    }

    private static void turn(double x, double y, double z, double[] plane, double[] row, int at) {
        double across = y * plane[0] - z * plane[1];
        row[at] = x * plane[2] - across * plane[3];
        row[at + 1] = x * plane[3] + across * plane[2];
        row[at + 2] = y * plane[1] + z * plane[0];
    }
}
