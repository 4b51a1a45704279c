package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Ellipsoid;
import dev.orrery.graphics.ArcType;
import dev.orrery.graphics.CornerType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A band of constant width along a line, as a row of ribs that lie across it. At a corner the ribs pivot about the inner
 * edge. Where the legs are too short for that, the band breaks into pieces that overlap, so that none folds over.
 */
final class Ribbon {
    /** A mitre is bevelled instead when the line turns by more than this, as its spike grows without bound. */
    private static final double SHARPEST_MITRE = Math.toRadians(150);

    /** Any gentler corner is mitred: the difference would not show, and a dense line has many. */
    private static final double GENTLE = Math.toRadians(2);

    private static final double ROUND_STEP = Math.toRadians(5);

    /**
     * The ends of one rib, and how far along the line it lies as an angle.
     *
     * @param crease whether the edges change direction sharply here
     */
    record Rib(Cartesian3 left, Cartesian3 right, Cartesian3 up, double along, boolean crease) {}

    /** Where two legs meet. A positive turn is to the left. */
    private record Corner(Place place, Cartesian3 arriving, double turn) {
        Cartesian3 leftAfter(double fraction) {
            return place.up().cross(Vectors.turn(arriving, place.up().cross(arriving), fraction * turn));
        }
    }

    private final double halfWidth;
    private final CornerType cornerType;
    private final List<List<Rib>> pieces = new ArrayList<>();
    private final List<Rib> rim = new ArrayList<>();
    private List<Rib> piece = new ArrayList<>();
    private double along;

    /** The line needs two or more distinct places. {@code roundEnds} adds a half disc at each end. */
    Ribbon(List<Place> line, double width, CornerType cornerType, double wantedGranularity, boolean roundEnds) {
        this.halfWidth = width / 2;
        this.cornerType = cornerType;
        double granularity =
                Arc.granularity(line, ArcType.GEODESIC, wantedGranularity, Tessellation.MAXIMUM_LINE_STEPS / 8);
        List<Arc> legs = IntStream.range(1, line.size())
                .mapToObj(i -> new Arc(line.get(i - 1), line.get(i), ArcType.GEODESIC))
                .toList();
        List<Corner> corners = corners(line, legs);
        double[] setbacks = setbacks(line, corners);
        pieces.add(piece);
        addEnd(corners.get(0), roundEnds, true);
        for (int i = 0; i < legs.size(); i++) {
            double length = legLength(line, i);
            double angle = line.get(i).angleTo(line.get(i + 1));
            double from = setbacks[i] / length;
            double to = 1 - setbacks[i + 1] / length;
            addLeg(legs.get(i), from, to, angle, granularity);
            if (i + 1 < legs.size()) {
                addCorner(corners.get(i + 1), setbacks[i + 1]);
            }
        }
        addEnd(corners.get(legs.size()), roundEnds, false);
    }

    /** Runs of ribs. Each is a band of its own, with two ends. */
    List<List<Rib>> pieces() {
        return pieces;
    }

    /** Ribs whose left ends trace the left edge of the whole band, and whose right ends trace the right. */
    List<Rib> rim() {
        return rim;
    }

    /** The fraction of the band's length at which a rib lies. */
    double fraction(Rib rib) {
        return rib.along / along;
    }

    private static List<Corner> corners(List<Place> line, List<Arc> legs) {
        List<Corner> corners = new ArrayList<>();
        for (int i = 0; i < line.size(); i++) {
            Cartesian3 arriving =
                    i == 0 ? legs.get(0).directionAt(0) : legs.get(i - 1).directionAt(1);
            Cartesian3 leaving = i == legs.size() ? arriving : legs.get(i).directionAt(0);
            double turn = Math.atan2(arriving.cross(leaving).dot(line.get(i).up()), arriving.dot(leaving));
            corners.add(new Corner(line.get(i), arriving, turn));
        }
        return corners;
    }

    /** How far before and after each corner its ribs reach, in metres. Zero at a corner that has no room. */
    private double[] setbacks(List<Place> line, List<Corner> corners) {
        double[] setbacks = corners.stream()
                .mapToDouble(corner -> halfWidth * Math.tan(Math.abs(corner.turn) / 2))
                .toArray();
        for (int leg = 0; leg + 1 < line.size(); leg++) {
            while (setbacks[leg] + setbacks[leg + 1] > 0.999 * legLength(line, leg)) {
                setbacks[setbacks[leg] > setbacks[leg + 1] ? leg : leg + 1] = 0;
            }
        }
        return setbacks;
    }

    private static double legLength(List<Place> line, int leg) {
        return line.get(leg).angleTo(line.get(leg + 1)) * Ellipsoid.WGS84.polarRadius() * 0.996;
    }

    private void addLeg(Arc leg, double from, double to, double angle, double granularity) {
        double start = along;
        int steps = Tessellation.steps((to - from) * angle, granularity, Tessellation.MAXIMUM_LINE_STEPS);
        for (int i = 1; i < steps; i++) {
            double fraction = from + (to - from) * i / steps;
            Place place = leg.at(fraction);
            along = start + (fraction - from) * angle;
            addAcross(place, place.position(), place.up().cross(leg.directionAt(fraction)), halfWidth, false);
        }
        along = start + (to - from) * angle;
    }

    private void addEnd(Corner end, boolean round, boolean first) {
        Cartesian3 left = end.leftAfter(0);
        int steps = round ? (int) Math.round(Math.PI / 2 / ROUND_STEP) : 0;
        double start = along;
        for (int i = 0; i <= steps; i++) {
            Cartesian2 unit = Vectors.onCircle(round ? 0.25 * (first ? i - steps : i) / steps : 0);
            along = start + (round && first ? 1 + unit.y() : unit.y()) * halfWidth / Place.EARTH_RADIUS;
            Cartesian3 middle = end.place.position().plus(end.arriving.times(unit.y() * halfWidth));
            addAcross(end.place, middle, left, unit.x() * halfWidth, !round);
        }
    }

    private void addCorner(Corner corner, double setback) {
        double sharpness = Math.abs(corner.turn);
        Cartesian3 position = corner.place.position();
        if (setback == 0 && sharpness > 1e-9) {
            addBreak(corner);
        } else if (sharpness < GENTLE || (cornerType == CornerType.MITERED && sharpness <= SHARPEST_MITRE)) {
            along += setback / Place.EARTH_RADIUS;
            double reach = halfWidth / Math.cos(sharpness / 2);
            addAcross(corner.place, position, corner.leftAfter(0.5), reach, sharpness >= GENTLE);
            along += setback / Place.EARTH_RADIUS;
        } else {
            double inward = Math.signum(corner.turn) * halfWidth / Math.cos(sharpness / 2);
            rim.addAll(sweep(corner, position.plus(corner.leftAfter(0.5).times(inward)), 2 * halfWidth));
        }
    }

    /** Ends the piece square at the corner, fills the outside of the turn with a wedge, and starts another piece. */
    private void addBreak(Corner corner) {
        Cartesian3 position = corner.place.position();
        addAcross(corner.place, position, corner.leftAfter(0), halfWidth, true);
        startPiece();
        Rib before = rim.get(rim.size() - 1);
        for (Rib rib : sweep(corner, position, halfWidth)) {
            rim.add(
                    corner.turn > 0
                            ? new Rib(before.left, rib.right, rib.up, rib.along, false)
                            : new Rib(rib.left, before.right, rib.up, rib.along, false));
        }
        startPiece();
        addAcross(corner.place, position, corner.leftAfter(1), halfWidth, true);
    }

    /** Adds ribs to the piece that swing around the outside of a corner, with their inner ends on a pivot. */
    private List<Rib> sweep(Corner corner, Cartesian3 pivot, double length) {
        double sharpness = Math.abs(corner.turn);
        boolean round = cornerType == CornerType.ROUNDED;
        boolean mitred = cornerType == CornerType.MITERED && sharpness <= SHARPEST_MITRE;
        int steps = round ? (int) Math.ceil(sharpness / ROUND_STEP) : mitred ? 2 : 1;
        List<Rib> ribs = new ArrayList<>();
        for (int i = 0; i <= steps; i++) {
            along += i == 0 ? 0 : sharpness / steps * length / 2 / Place.EARTH_RADIUS;
            double reach = mitred && i == 1 ? length / Math.cos(sharpness / 2) : length;
            Cartesian3 outer =
                    pivot.minus(corner.leftAfter((double) i / steps).times(Math.signum(corner.turn) * reach));
            Cartesian3 up = corner.place.up();
            ribs.add(
                    corner.turn > 0
                            ? new Rib(pivot, outer, up, along, !round)
                            : new Rib(outer, pivot, up, along, !round));
        }
        piece.addAll(ribs);
        return ribs;
    }

    private void addAcross(Place place, Cartesian3 middle, Cartesian3 left, double reach, boolean crease) {
        Tessellation.requireRoom(2L * rim.size());
        Rib rib = new Rib(middle.plus(left.times(reach)), middle.minus(left.times(reach)), place.up(), along, crease);
        piece.add(rib);
        rim.add(rib);
    }

    private void startPiece() {
        piece = new ArrayList<>();
        pieces.add(piece);
    }
}
