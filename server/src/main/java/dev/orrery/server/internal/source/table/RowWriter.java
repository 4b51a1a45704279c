package dev.orrery.server.internal.source.table;

import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.Interpolation;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Writes the rows of a table as tracks, by the columns that were chosen for it. Files and feeds share it. */
final class RowWriter {
    /** Leaves room for an entity's position and graphics. */
    private static final int OTHER_PROPERTIES = 32;

    private final Reading reading;
    private final TrackWriter tracks;
    private final PlaceColumns places;
    private final TimeColumns times;
    private final IdColumn ids;
    private final List<Integer> names;
    private final List<PropertyColumn> properties = new ArrayList<>();
    private final boolean zeroMeansNoFix;

    /** Throws {@link Refused} if the entities cannot be told apart. The report gets the choices. */
    RowWriter(
            Survey survey,
            PlaceColumns places,
            TimeColumns times,
            Plausibility trial,
            Reading reading,
            TrackWriter tracks,
            String unnamed) {
        this.reading = reading;
        this.tracks = tracks;
        this.places = places;
        this.times = times;
        this.ids = new IdColumn(survey, trial.couldBeOneTrack(), reading, unnamed);
        this.zeroMeansNoFix = reading.isLive() || trial.zeroMeansNoFix();
        Header header = survey.header;
        this.names = header.candidates(Role.NAME);
        Set<Integer> used = new HashSet<>(List.of(ids.column()));
        IntStream.concat(places.columns(), times.columns()).forEach(used::add);
        int[] others = header.columns()
                .filter(i -> !used.contains(i) && !header.get(i).text().isEmpty())
                .toArray();
        if (others.length > reading.limits().properties() - OTHER_PROPERTIES) {
            throw Refused.overLimit(
                    "the number of other columns", reading.limits().properties() - OTHER_PROPERTIES);
        }
        Map<String, Integer> uses = new HashMap<>();
        for (int column : others) {
            String name = header.get(column).text();
            int use = uses.merge(name, 1, Integer::sum);
            properties.add(new PropertyColumn(column, use == 1 ? name : name + " (" + use + ")", survey));
        }
        tracks.positionsAs(positionsKind(trial));
        reading.warnings()
                .add("columns: " + ids.describe() + ", " + times.describe() + ", " + places.describe(trial.example())
                        + (names.isEmpty() ? "" : ", label from " + header.get(names.get(0)))
                        + (others.length == 0 ? "" : "; as properties: " + header.quoted(IntStream.of(others))));
    }

    private SampleColumns.Builder positionsKind(Plausibility trial) {
        if (!places.isCartesian()) {
            return SampleColumns.newBuilder().setShape(Shape.SHAPE_DEGREES);
        }
        return SampleColumns.newBuilder()
                .setShape(Shape.SHAPE_CARTESIAN3)
                .setAxes(places.isInertial() ? Axes.AXES_INERTIAL : Axes.AXES_FIXED)
                .setInterpolation(
                        trial.isOrbit()
                                ? Interpolation.newBuilder()
                                        .setAlgorithm(Interpolation.Algorithm.LAGRANGE)
                                        .setDegree(7)
                                : Interpolation.newBuilder().setAlgorithm(Interpolation.Algorithm.GEODESIC));
    }

    /** Throws {@link BadRow} if the row cannot be used. */
    void write(Row row) {
        if (row.fault() != null) {
            throw new BadRow(row.fault());
        }
        double[] place = places.read(row);
        if (place == null || saysNoFix(place, row)) {
            reading.noPosition();
            return;
        }
        String id = ids.read(row);
        long time = times.read(row);
        if (places.isCartesian()) {
            tracks.cartesian(id, time, place);
        } else {
            tracks.position(id, time, place[0], place[1], place[2]);
        }
        label(row, id, time);
        for (PropertyColumn property : properties) {
            property.write(row, id, time, tracks, reading.warnings());
        }
    }

    private boolean saysNoFix(double[] place, Row row) {
        return place[0] == 0
                && place[1] == 0
                && (places.isCartesian() ? place[2] == 0 : zeroMeansNoFix || places.deniesFix(row));
    }

    private void label(Row row, String id, long time) {
        for (int column : names) {
            if (!Cells.isMissing(row.cell(column))) {
                tracks.label(id, time, row.cell(column));
                return;
            }
        }
    }
}
