package dev.orrery.server.internal.source.table;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Warnings;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column that becomes a custom property: numbers are sampled, and anything else holds until it changes. */
final class PropertyColumn {
    /** What AIS writes for "not available", by the usual names of its fields. */
    private static final Map<String, Double> NOT_AVAILABLE =
            Map.of("heading", 511.0, "trueheading", 511.0, "hdg", 511.0, "cog", 360.0, "sog", 102.3, "rot", -128.0);

    private final int column;
    private final String name;
    private final Survey survey;
    private final boolean identifier;
    private final double notAvailable;
    private final boolean decimalComma;
    /** Settled by the first cell that is read. A file's survey is complete by then, and a feed's has seen that cell. */
    private @Nullable Boolean numeric;

    PropertyColumn(int column, String name, Survey survey) {
        this.column = column;
        this.name = name;
        this.survey = survey;
        String plainName = survey.header.get(column).from(0);
        this.identifier = survey.header.candidates(Role.ID).contains(column) || plainName.equals("squawk");
        this.notAvailable = NOT_AVAILABLE.getOrDefault(plainName, Double.NaN);
        this.decimalComma = survey.hasDecimalComma(column);
    }

    void write(Row row, String id, long time, TrackWriter tracks, Warnings warnings) {
        String cell = row.cell(column);
        ColumnSurvey seen = survey.column(column);
        // Among words, "NA" and "none" may be words.
        if (cell.isEmpty()
                || (Cells.isMissing(cell) && (seen.texts == seen.booleans || cell.matches("(?i)nan|null|#n/a")))) {
            return;
        }
        if (numeric == null) {
            numeric = seen.isNumeric() && !identifier;
        }
        if (!numeric) {
            boolean flag = seen.booleans == seen.filled();
            tracks.text(id, name, time, flag ? (Object) Boolean.valueOf(cell) : cell);
            return;
        }
        double number = Cells.number(cell, decimalComma);
        if (Double.isNaN(number) && !Cells.isMissing(cell)) {
            warnings.add(
                    "numbers in " + name,
                    "the column " + Text.quote(name) + " holds numbers, so other cells were left out, such as "
                            + Text.quote(cell) + " in line " + row.line());
        } else if (number != notAvailable) {
            tracks.number(id, name, time, number);
        }
    }
}
