package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.maplibre.earcut4j.Earcut;

/**
 * The triangles of a polygon in a plane, all anticlockwise. Ear clipping makes them; {@link #refine} then splits the
 * long ones. Edge number {@code e} runs from corner {@code e} to the next corner of triangle {@code e / 3}.
 */
final class Triangulation {
    /** Flips only improve the triangles' shape, so they may stop early rather than take quadratic time. */
    private static final int FLIPS_PER_POINT = 200;

    private static final int NONE = -1;

    private final List<Cartesian2> points = new ArrayList<>();
    private final IntList corners = new IntList();
    private final IntList twins = new IntList();
    private final IntList suspects = new IntList();
    private long flips;

    /** Whether the edge between two points, given by number, must be split. */
    interface EdgeTest {
        boolean isTooLong(int from, int to);
    }

    /** The first ring is the outer one. Points are numbered in the order given. */
    Triangulation(List<List<Cartesian2>> rings) {
        int[] holeStarts = new int[rings.size() - 1];
        for (int ring = 0; ring < rings.size(); ring++) {
            if (ring > 0) {
                holeStarts[ring - 1] = points.size();
            }
            points.addAll(rings.get(ring));
        }
        Tessellation.requireRoom(points.size());
        Tangles.requireFew(rings, points.size());
        double[] packed = new double[2 * points.size()];
        for (int i = 0; i < points.size(); i++) {
            packed[2 * i] = points.get(i).x();
            packed[2 * i + 1] = points.get(i).y();
        }
        // Earcut orients the rings itself, and so winds every triangle the same way.
        Earcut.earcut(packed, holeStarts, 2).forEach(corners::add);
    }

    List<Cartesian2> points() {
        return points;
    }

    int[] corners() {
        return corners.toArray();
    }

    /**
     * Halves edges until none is too long, keeping the triangles close to Delaunay's. Ear clipping leaves slivers, which
     * would stand on edge once they are bent over the globe.
     *
     * @param added is told of each new point before the test is asked about it
     */
    void refine(EdgeTest test, Consumer<Cartesian2> added) {
        if (IntStream.range(0, corners.size()).noneMatch(edge -> test.isTooLong(from(edge), to(edge)))) {
            return;
        }
        pairEdges();
        legalize();
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int edge = 0; edge < corners.size(); edge++) {
                if (isLongestOfTriangle(edge) && anyTooLong(edge, test)) {
                    split(edge, added);
                    legalize();
                    changed = true;
                }
            }
        }
    }

    private boolean anyTooLong(int edge, EdgeTest test) {
        return test.isTooLong(from(edge), to(edge))
                || test.isTooLong(to(edge), apex(edge))
                || test.isTooLong(apex(edge), from(edge));
    }

    private boolean isLongestOfTriangle(int edge) {
        double length = lengthSquared(edge);
        return length >= lengthSquared(next(edge)) && length >= lengthSquared(previous(edge));
    }

    private void pairEdges() {
        Map<Long, Integer> waiting = new HashMap<>();
        long count = points.size();
        for (int edge = 0; edge < corners.size(); edge++) {
            twins.add(NONE);
            Integer twin = waiting.remove(to(edge) * count + from(edge));
            if (twin == null) {
                waiting.put(from(edge) * count + to(edge), edge);
            } else {
                pair(edge, twin);
                suspects.add(edge);
            }
        }
    }

    private void split(int edge, Consumer<Cartesian2> added) {
        Tessellation.requireRoom(4L * points.size());
        Cartesian2 from = points.get(from(edge));
        Cartesian2 to = points.get(to(edge));
        Cartesian2 middle = new Cartesian2((from.x() + to.x()) / 2, (from.y() + to.y()) / 2);
        points.add(middle);
        added.accept(middle);
        int twin = twins.get(edge);
        int secondHalf = splitSide(edge);
        if (twin != NONE) {
            pair(edge, splitSide(twin));
            pair(twin, secondHalf);
        }
    }

    /** Cuts the edge's triangle at the newest point. The edge keeps its first half; the second is returned. */
    private int splitSide(int edge) {
        int middle = points.size() - 1;
        int half = corners.size();
        corners.add(middle, to(edge), apex(edge));
        twins.add(NONE, NONE, NONE);
        pair(half + 1, twins.get(next(edge)));
        pair(half + 2, next(edge));
        corners.set(next(edge), middle);
        suspects.add(previous(edge));
        suspects.add(half + 1);
        return half;
    }

    /** Lawson's flips: an edge gives way to the other diagonal while its opposite angles sum to more than π. */
    private void legalize() {
        while (!suspects.isEmpty()) {
            int edge = suspects.pop();
            int twin = twins.get(edge);
            if (twin == NONE || flips > (long) FLIPS_PER_POINT * points.size() || !shouldFlip(edge, twin)) {
                continue;
            }
            flips++;
            int near = apex(edge);
            int far = apex(twin);
            int outsideNear = twins.get(next(edge));
            int outsideFar = twins.get(next(twin));
            corners.set(next(edge), far);
            corners.set(next(twin), near);
            pair(edge, outsideFar);
            pair(twin, outsideNear);
            pair(next(edge), next(twin));
            suspects.add(edge, twin, previous(edge));
            suspects.add(previous(twin));
        }
    }

    private boolean shouldFlip(int edge, int twin) {
        int a = from(edge);
        int b = to(edge);
        int near = apex(edge);
        int far = apex(twin);
        if (cross(a, far, near) <= 0 || cross(b, near, far) <= 0) {
            return false;
        }
        double first = Math.abs(cross(near, a, b)) * dot(far, a, b);
        double second = Math.abs(cross(far, b, a)) * dot(near, a, b);
        // The sum has the sign of the sine of both angles together. The margin keeps a tie from flipping for ever.
        return first + second < -1e-9 * (Math.abs(first) + Math.abs(second));
    }

    private void pair(int edge, int twin) {
        twins.set(edge, twin);
        if (twin != NONE) {
            twins.set(twin, edge);
        }
    }

    private double cross(int origin, int first, int second) {
        Cartesian2 o = points.get(origin);
        Cartesian2 a = points.get(first);
        Cartesian2 b = points.get(second);
        return (a.x() - o.x()) * (b.y() - o.y()) - (a.y() - o.y()) * (b.x() - o.x());
    }

    private double dot(int origin, int first, int second) {
        Cartesian2 o = points.get(origin);
        Cartesian2 a = points.get(first);
        Cartesian2 b = points.get(second);
        return (a.x() - o.x()) * (b.x() - o.x()) + (a.y() - o.y()) * (b.y() - o.y());
    }

    private double lengthSquared(int edge) {
        return dot(from(edge), to(edge), to(edge));
    }

    private int from(int edge) {
        return corners.get(edge);
    }

    private int to(int edge) {
        return corners.get(next(edge));
    }

    private int apex(int edge) {
        return corners.get(previous(edge));
    }

    private static int next(int edge) {
        return edge % 3 == 2 ? edge - 2 : edge + 1;
    }

    private static int previous(int edge) {
        return edge % 3 == 0 ? edge + 2 : edge - 1;
    }
}
