package dev.orrery.server.internal.source.table;

import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.Encodings;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.io.IOException;

/**
 * Reads a file with a position in each row. It goes through the rows three times, and keeps none: to see what the
 * columns hold, to try the chosen ones, and to write.
 */
public final class TableReader {
    /** Observations of text that may be remembered in all, to put rows that are out of order in their places. */
    private static final long TEXT_MEMORY = 1_000_000;

    private TableReader() {}

    public static void readDelimited(Content content, Reading reading) throws IOException {
        read(DelimitedFile.find(content, Encodings.of(content, reading), reading.options()), reading);
    }

    public static void readJson(Content content, Reading reading) throws IOException {
        read(new JsonFile(content, Encodings.of(content, reading), reading.limits()), reading);
    }

    private static void read(Table table, Reading reading) throws IOException {
        Header header = new Header(table.header(), reading.options());
        header.checkOptions();
        Survey survey = new Survey(header, reading.options());
        table.forEachRow(survey::add);
        if (survey.rows == 0 && survey.faultyRows == 0) {
            throw Refused.badInput("the table has a header but no rows");
        }
        if (survey.rows == 0 || (survey.faultyRows > 20 && survey.faultyRows > 4 * survey.rows)) {
            throw Refused.badInput("the rows contradict the header: " + survey.firstFault
                    + (table instanceof DelimitedFile
                            ? "; name all the columns, in their order, with the option header"
                            : ""));
        }
        PlaceColumns places = new PlaceColumns(survey, reading.options());
        TimeColumns times = new TimeColumns(survey, reading);
        Plausibility trial = new Plausibility(places, times);
        table.forEachRow(trial::add);
        trial.check(reading.options());
        times.rewind();

        TrackWriter tracks = new TrackWriter(reading);
        long textCells = header.columns()
                .mapToObj(survey::column)
                .filter(column -> !column.isNumeric())
                .mapToLong(ColumnSurvey::filled)
                .sum();
        if (textCells <= TEXT_MEMORY) {
            tracks.rememberTexts(Integer.MAX_VALUE);
        }
        RowWriter writer = new RowWriter(survey, places, times, trial, reading, tracks, TrackWriter.UNNAMED);
        table.forEachRow(row -> reading.attempt(row.line(), () -> writer.write(row)));
        if (tracks.positionCount() == 0) {
            throw reading.nothingUsable("no row of the table can be used");
        }
        tracks.finish();
    }
}
