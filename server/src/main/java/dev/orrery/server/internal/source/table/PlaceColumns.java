package dev.orrery.server.internal.source.table;

import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Decimals;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.input.LengthUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses where a table's positions are, and reads them: from two columns of angles, from one, or from x, y and z. */
final class PlaceColumns {
    private static final Set<String> INERTIAL = Set.of("eci", "xeci", "j2000", "eme2000", "gcrf", "icrf", "inertial");
    private static final Set<String> ABOVE_GROUND = Set.of("agl", "relative", "takeoff", "ground");
    private static final Set<String> NO_FIX =
            Set.of("0", "0.0", "false", "no", "none", "nofix", "no fix", "no_fix", "v", "invalid");
    private static final Map<String, Double> DEGREES_PER_UNIT =
            Map.of("deg", 1.0, "rad", 180 / Math.PI, "e7", 1e-7, "semicircles", 180 / Math.pow(2, 31));

    private final Header header;
    private final IngestOptions options;
    /** Longitude and latitude, or x and y; the same if one column holds both. */
    private final int first;

    private final int second;
    /** Height or z; -1 if there is none, as for the fix. */
    private final int third;

    /** The next best height, for rows that lack the best, as a barometric altitude stands in for a geometric one. */
    private final int spare;

    private final int fix;
    private final boolean cartesian;
    private final AnglePairs pairs;
    private final String angleUnit;
    private final LengthUnit lengthUnit;
    private final LengthUnit spareUnit;
    private final boolean[] decimalComma;

    /** Throws {@link Refused}, naming the option that would help, if there are no such columns. */
    PlaceColumns(Survey survey, IngestOptions options) {
        this.header = survey.header;
        this.options = options;
        boolean angles = header.has(Role.LONGITUDE) && header.has(Role.LATITUDE) && !header.isGiven(Role.POSITION);
        boolean axes = !angles && header.has(Role.X) && header.has(Role.Y) && !header.isGiven(Role.POSITION);
        if (!header.hasPlace()) {
            Role lacking = header.has(Role.LONGITUDE) ? Role.LATITUDE : Role.LONGITUDE;
            throw header.lacks(
                    lacking + " column",
                    "name it with the option " + lacking.option
                            + ", or one that holds both angles with positionColumn; if there is no header, give one with the option header");
        }
        first = survey.firstFilled(angles ? Role.LONGITUDE : axes ? Role.X : Role.POSITION);
        second = survey.firstFilled(angles ? Role.LATITUDE : axes ? Role.Y : Role.POSITION);
        fix = header.first(Role.FIX);
        angleUnit = options.get("angleUnit")
                .orElse(
                        DEGREES_PER_UNIT.containsKey(header.get(second).unit())
                                ? header.get(second).unit()
                                : "deg");
        cartesian = axes
                && options.get("angleUnit").isEmpty()
                && (options.get("frame").isPresent()
                        || LengthUnit.of(header.get(first).unit()).isPresent()
                        || survey.column(first).greatest > 360
                        || survey.column(second).greatest > 360);
        third = header.has(Role.Z) && (cartesian || (axes && !header.has(Role.HEIGHT)))
                ? header.first(Role.Z)
                : cartesian ? -1 : survey.firstFilled(Role.HEIGHT);
        if (cartesian && third < 0) {
            throw notOnEarth();
        }
        lengthUnit = options.get("altitudeUnit")
                .or(() -> third < 0
                        ? Optional.empty()
                        : Optional.of(header.get(third).unit()))
                .flatMap(LengthUnit::of)
                .orElse(LengthUnit.M);
        spare = cartesian || third < 0
                ? -1
                : header.candidates(Role.HEIGHT).stream()
                        .filter(column ->
                                column != third && survey.column(third).filled() < survey.rows)
                        .filter(column -> survey.column(column).isNumeric()
                                && !header.get(column).mentions(ABOVE_GROUND))
                        .filter(column -> header.get(column).words().stream().anyMatch(word -> word.contains("alt")))
                        .findFirst()
                        .orElse(-1);
        spareUnit =
                spare < 0 ? lengthUnit : LengthUnit.of(header.get(spare).unit()).orElse(lengthUnit);
        pairs = new AnglePairs(header.get(first), options);
        decimalComma = new boolean[] {
            survey.hasDecimalComma(first),
            survey.hasDecimalComma(second),
            third >= 0 && survey.hasDecimalComma(third),
            spare >= 0 && survey.hasDecimalComma(spare)
        };
    }

    /**
     * Longitude, latitude and height (NaN if it has none), or x, y and z; null if the row says that it has no position.
     * Throws {@link BadRow} if a cell cannot be read.
     */
    double @Nullable [] read(Row row) {
        if (Cells.isMissing(row.cell(first)) || Cells.isMissing(row.cell(second))) {
            return null;
        }
        if (cartesian) {
            return new double[] {
                length(row.cell(first), 0, "x"), length(row.cell(second), 1, "y"), length(row.cell(third), 2, "z")
            };
        }
        List<String> cells =
                first == second ? pairs.split(row.cell(first)) : List.of(row.cell(first), row.cell(second));
        double longitude = degrees(cells.get(0), "EW", "longitude");
        double latitude = degrees(cells.get(1), "NS", "latitude");
        // AIS's marks for "not available".
        if (latitude == 91 || (longitude == 181 && latitude == 0)) {
            return null;
        }
        String height = third < 0 && cells.size() > 2 ? cells.get(2) : row.cell(third);
        // ADS-B decoders write "ground" for the altitude of an aircraft that has landed.
        boolean none = Cells.isMissing(height) || height.equalsIgnoreCase("ground");
        return new double[] {
            longitude, latitude, none ? (third < 0 ? 0 : spareHeight(row)) : length(height, 2, "height")
        };
    }

    private double spareHeight(Row row) {
        return spareUnit.toMetres(Cells.number(row.cell(spare), decimalComma[3]));
    }

    private double degrees(String cell, String hemispheres, String what) {
        double angle = Cells.angle(cell, hemispheres);
        if (Double.isNaN(angle)) {
            throw Decimals.notANumber(cell, what);
        }
        return angle * DEGREES_PER_UNIT.getOrDefault(angleUnit, 1.0);
    }

    private double length(String cell, int axis, String what) {
        double length = Cells.number(cell, decimalComma[axis]);
        if (Double.isNaN(length)) {
            throw Decimals.notANumber(cell, what);
        }
        return lengthUnit.toMetres(length);
    }

    boolean isCartesian() {
        return cartesian;
    }

    boolean isInertial() {
        return options.get("frame")
                .map("inertial"::equals)
                .orElse(header.get(first).mentions(INERTIAL));
    }

    /** Whether a column says that the receiver has no fix. Below 2, MAVLink's fix type is none. */
    boolean deniesFix(Row row) {
        String said = row.cell(fix).toLowerCase(Locale.ROOT);
        return NO_FIX.contains(said)
                || (said.equals("1") && header.get(fix).from(0).endsWith("fixtype"));
    }

    IntStream columns() {
        return IntStream.of(first, second, third);
    }

    Refused notOnEarth() {
        return Refused.badInput("the columns " + header.quoted(columns().filter(i -> i >= 0))
                + " are neither degrees nor x, y and z in "
                + (third < 0 ? "space" : lengthUnit + " from the Earth's centre")
                + "; local and projected coordinates cannot be placed. Set the option altitudeUnit if the unit is"
                + " wrong, frame if they are right as they are, or longitudeColumn and latitudeColumn");
    }

    Refused swapped(String evidence) {
        return Refused.badInput("the column " + header.get(second) + " contradicts its header: " + evidence
                + ", so longitude and latitude seem to be swapped; set "
                + (first == second ? "the option positionOrder" : "the options longitudeColumn and latitudeColumn"));
    }

    Refused notDegrees(String evidence) {
        return Refused.badInput(
                "the column " + header.get(second) + " contradicts its header: " + evidence
                        + "; give the unit with the option angleUnit, or name other columns with longitudeColumn and latitudeColumn");
    }

    String describe(Row example) {
        if (cartesian) {
            return (isInertial() ? "inertial" : "Earth-fixed") + " x, y, z from " + header.quoted(columns()) + " in "
                    + lengthUnit;
        }
        String angles = first == second
                ? (pairs.isLongitudeFirst(example.cell(first)) ? "longitude and latitude" : "latitude and longitude")
                        + " from " + header.get(first)
                : "longitude from " + header.get(first) + ", latitude from " + header.get(second);
        return angles
                + (angleUnit.equals("deg") ? "" : " in " + angleUnit)
                + (third < 0
                        ? ", no height column"
                        : ", height from " + header.get(third) + " in " + lengthUnit + heightCaveat());
    }

    private String heightCaveat() {
        boolean stated = options.get("altitudeUnit").isPresent()
                || LengthUnit.of(header.get(third).unit()).isPresent();
        return (stated ? "" : " (the header names no unit; the option altitudeUnit does)")
                + (header.get(third).mentions(ABOVE_GROUND) ? " (above the ground, but drawn above the ellipsoid)" : "")
                + (spare < 0 ? "" : " or else from " + header.get(spare) + " in " + spareUnit);
    }
}
