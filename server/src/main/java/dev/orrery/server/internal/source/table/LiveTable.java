package dev.orrery.server.internal.source.table;

import static java.util.Objects.requireNonNull;

import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Format;
import dev.orrery.server.internal.source.input.LineReader;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table that arrives a line at a time. There is no whole file to survey, so the columns are chosen by the rows so
 * far, and again whenever a JSON object brings a new key. A delimited stream begins with its header, unless an option
 * gives it.
 */
public final class LiveTable implements LineReader {
    private final Reading reading;
    private final TrackWriter tracks;
    private final String unnamed;
    private final @Nullable JsonRecords records;
    private @Nullable Delimited form;
    private @Nullable Survey survey;
    private @Nullable RowWriter writer;
    private long lines;

    public LiveTable(Format format, Reading reading, TrackWriter tracks, String unnamed) {
        this.reading = reading;
        this.tracks = tracks;
        this.unnamed = unnamed;
        this.records = format == Format.JSONL ? new JsonRecords(reading.limits()) : null;
    }

    @Override
    public void read(String line) {
        Row row = records != null ? records.parse(++lines, line) : delimited(++lines, line);
        if (row == null) {
            return;
        }
        if (row.fault() != null) {
            throw new BadRow(row.fault());
        }
        if (survey == null || (records != null && records.columnCount() != survey.header.size())) {
            List<String> names =
                    records != null ? records.header() : requireNonNull(form).header();
            survey = new Survey(new Header(names, reading.options()), reading.options());
            writer = null;
        }
        survey.add(row);
        if (writer == null) {
            writer = choose(survey, row);
        }
        writer.write(row);
    }

    private @Nullable Row delimited(long number, String line) {
        if (form == null) {
            Optional<List<String>> given = Delimited.givenHeader(reading.options());
            Delimited found = given.map(names -> Delimited.ofRow(line, names))
                    .orElseGet(() -> Delimited.ofHeader(line, reading.options()));
            if (!new Header(found.header(), reading.options()).hasPlace()) {
                throw new BadRow(
                        "no header has named a longitude and a latitude; give the columns with the option header");
            }
            form = found;
            if (given.isEmpty()) {
                return null;
            }
        }
        return form.row(number, line, Delimited.cells(line, form.separator()));
    }

    /** What would be the refusal of a file is here the fault of one line, since the next may do better. */
    private RowWriter choose(Survey seen, Row row) {
        try {
            PlaceColumns places = new PlaceColumns(seen, reading.options());
            TimeColumns times = new TimeColumns(seen, reading);
            Plausibility trial = new Plausibility(places, times);
            trial.add(row);
            trial.check(reading.options());
            return new RowWriter(seen, places, times, trial, reading, tracks, unnamed);
        } catch (Refused e) {
            throw new BadRow(e.detail());
        }
    }
}
