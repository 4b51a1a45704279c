package dev.orrery.property;

import dev.orrery.geo.Cartesian3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Drops the points of a track that their neighbours account for (Douglas and Peucker's method). It compares places at
 * equal times, so that a trail can be cut anywhere. It works in blocks, which bounds its memory and its worst case.
 */
final class TrackThinner {
    private static final int BLOCK = 1024;

    private final double tolerance;
    private final List<Samples> runs = new ArrayList<>();
    private final List<Point> block = new ArrayList<>();
    private final List<Point> kept = new ArrayList<>();

    private record Point(long nanos, Cartesian3 position) {}

    TrackThinner(double tolerance) {
        this.tolerance = tolerance;
    }

    void add(long nanos, Cartesian3 position) {
        block.add(new Point(nanos, position));
        if (block.size() == BLOCK) {
            keepBetween(0, BLOCK - 1);
            block.subList(0, BLOCK - 1).clear();
        }
    }

    void endRun() {
        if (block.isEmpty()) {
            return;
        }
        if (block.size() > 1) {
            keepBetween(0, block.size() - 1);
        }
        kept.add(block.get(block.size() - 1));
        runs.add(new Samples(
                kept.stream().mapToLong(Point::nanos).toArray(),
                kept.stream()
                        .flatMapToDouble(point -> Arrays.stream(Packable.CARTESIAN3.pack(point.position())))
                        .toArray(),
                3));
        block.clear();
        kept.clear();
    }

    /** Keeps the first point, and those needed before the last. */
    private void keepBetween(int first, int last) {
        Point start = block.get(first);
        Point end = block.get(last);
        double seconds = Nanos.secondsBetween(start.nanos(), end.nanos());
        int worst = -1;
        double worstDistance = tolerance;
        for (int i = first + 1; i < last; i++) {
            Point point = block.get(i);
            double fraction = Nanos.secondsBetween(start.nanos(), point.nanos()) / seconds;
            double distance = start.position().lerp(end.position(), fraction).distanceTo(point.position());
            if (distance > worstDistance) {
                worst = i;
                worstDistance = distance;
            }
        }
        if (worst < 0) {
            kept.add(start);
        } else {
            keepBetween(first, worst);
            keepBetween(worst, last);
        }
    }

    List<Samples> runs() {
        return runs;
    }
}
