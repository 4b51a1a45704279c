package dev.orrery.server.internal.source.table;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.CountUnit;
import dev.orrery.server.internal.source.input.Decimals;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.input.Timestamp;
import dev.orrery.server.internal.source.table.TimeSurvey.Kind;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses where a table's times are, and reads them. An absolute time beats one that counts from some start. */
final class TimeColumns {
    private final Reading reading;
    private final IngestOptions options;
    private final Survey survey;
    /** -1 if there is none, which only a feed can do without. */
    private final int column;
    /** -1 unless the dates stand apart from the times of day. */
    private final int dateColumn;

    private final Kind kind;
    private final boolean dayFirst;
    private final boolean decimalComma;
    private String lastCell = "";
    private long lastTime;
    private long lastClock;
    private long midnights;

    /** Throws {@link Refused}, naming the option that would help, if the times cannot be known. */
    TimeColumns(Survey survey, Reading reading) {
        this.reading = reading;
        this.options = reading.options();
        this.survey = survey;
        int dates = survey.header.named("dateColumn").stream()
                .findFirst()
                .orElseGet(() -> find(survey.timeColumns(), Kind.DATE));
        List<Integer> candidates = survey.header.candidates(Role.TIME);
        int absolute = options.get("dateColumn").isPresent() ? -1 : find(candidates, Kind.DATE_AND_TIME, Kind.UNIX);
        int clocks = find(candidates, Kind.TIME_OF_DAY);
        column = IntStream.of(
                        absolute,
                        clocks,
                        options.epoch().isPresent() ? -1 : find(candidates, Kind.DATE),
                        find(candidates, Kind.COUNT),
                        survey.header.first(Role.TIME))
                .filter(found -> found >= 0)
                .findFirst()
                .orElse(-1);
        kind = column < 0 ? Kind.UNKNOWN : survey.time(column).kind();
        dateColumn = kind == Kind.TIME_OF_DAY ? dates : -1;
        decimalComma = column >= 0 && survey.hasDecimalComma(column);
        if (!reading.isLive()) {
            requireKnowable();
        }
        dayFirst = column >= 0 && isDayFirst(survey.time(dateColumn >= 0 ? dateColumn : column));
    }

    private int find(Collection<Integer> candidates, Kind... kinds) {
        return candidates.stream()
                .filter(i -> List.of(kinds).contains(survey.time(i).kind()))
                .findFirst()
                .orElse(-1);
    }

    private void requireKnowable() {
        if (column < 0) {
            throw survey.header.lacks("time column", "name it with the option timeColumn");
        }
        TimeSurvey cells = survey.time(column);
        String holds = "the column " + survey.header.get(column) + " holds ";
        if (kind == Kind.UNKNOWN && options.epoch().isEmpty()) {
            throw Refused.badInput(
                    holds + (cells.first == null ? "no times" : "no times that can be read, but " + cells.first)
                            + "; name another with the option timeColumn");
        } else if (kind == Kind.COUNT && options.epoch().isEmpty()) {
            throw Refused.badInput(holds + "numbers that are no Unix times, such as " + cells.first
                    + "; say what they count with the options epoch and timeUnit (for a spreadsheet's days,"
                    + " 1899-12-30 and d), or name another with timeColumn");
        } else if (kind == Kind.TIME_OF_DAY && dateColumn < 0 && options.date().isEmpty()) {
            throw Refused.badInput(holds + "times of day but no dates, such as " + cells.first
                    + "; give the first day with the option date, or name a column with dateColumn");
        } else if (kind == Kind.UNIX && cells.rounded != null) {
            throw Refused.badInput(holds + "times that a spreadsheet has rounded, such as " + cells.rounded
                    + "; export them with all their digits, or name another with the option timeColumn");
        }
    }

    private boolean isDayFirst(TimeSurvey dates) {
        if (options.get("dateOrder").isPresent()) {
            return options.is("dateOrder", "dmy");
        }
        if (dates.ambiguous != null && dates.dayFirstProven == dates.monthFirstProven) {
            throw Refused.badInput("dates such as " + dates.ambiguous
                    + " could have the day or the month first; set the option dateOrder to dmy or mdy");
        }
        return dates.dayFirstProven;
    }

    /** Throws {@link BadRow} if the row has no usable time. */
    long read(Row row) {
        String cell = row.cell(column);
        if (Cells.isMissing(cell) || (reading.isLive() && !isAbsolute())) {
            if (reading.isLive()) {
                return Timestamp.taiNanos(reading.arrival());
            }
            throw new BadRow("it has no time");
        }
        if (dateColumn >= 0 || !cell.equals(lastCell)) {
            lastTime = parse(cell, row);
            lastCell = cell;
        }
        return lastTime;
    }

    private boolean isAbsolute() {
        return switch (kind) {
            case COUNT -> options.epoch().isPresent();
            case TIME_OF_DAY -> dateColumn >= 0 || options.date().isPresent();
            default -> true;
        };
    }

    private long parse(String cell, Row row) {
        double number = Cells.number(cell, decimalComma);
        if (!Double.isNaN(number)) {
            String plain = Decimals.parse(cell) == number ? cell : Cells.plain(cell, decimalComma);
            CountUnit stated = survey.time(column).statedUnit();
            if (options.epoch().isPresent() && kind != Kind.DATE_AND_TIME) {
                return requireNonNullElse(stated, CountUnit.S)
                        .taiNanos(options.epoch().get(), plain);
            }
            CountUnit unit = stated == null ? CountUnit.ofUnixTime(number) : stated;
            if (unit != null && unit.isUnixTime(number)) {
                return unit.taiNanos(Instant.EPOCH, plain);
            }
        }
        Timestamp time = kind == Kind.UNIX && !Double.isNaN(number) ? null : Timestamp.parse(cell);
        if (time == null || (!time.hasDate() && kind != Kind.TIME_OF_DAY)) {
            throw Timestamp.notATime(cell);
        }
        return (time.hasDate() ? time : time.on(dateOf(time, row))).taiNanos(dayFirst, options.zone());
    }

    private LocalDate dateOf(Timestamp clock, Row row) {
        if (dateColumn < 0) {
            midnights += clock.clockNanos() < lastClock - Timestamp.NANOS_PER_DAY / 2 ? 1 : 0;
            lastClock = clock.clockNanos();
            return options.date().orElseThrow().plusDays(midnights);
        }
        Timestamp date = Timestamp.parse(row.cell(dateColumn));
        if (date == null || !date.hasDate()) {
            throw new BadRow(Text.quote(row.cell(dateColumn)) + " is not a date");
        }
        return date.date(dayFirst);
    }

    /** Before another pass over the same rows. */
    void rewind() {
        lastCell = "";
        lastClock = 0;
        midnights = 0;
    }

    IntStream columns() {
        return IntStream.of(column, dateColumn);
    }

    String describe() {
        if (column < 0 || (reading.isLive() && !isAbsolute())) {
            return "time of arrival";
        }
        TimeSurvey cells = survey.time(column);
        String from = "time from " + (dateColumn < 0 ? "" : survey.header.get(dateColumn) + " and ")
                + survey.header.get(column);
        if (options.epoch().isPresent() && kind != Kind.DATE_AND_TIME) {
            return from + " in " + requireNonNullElse(cells.statedUnit(), CountUnit.S) + " since "
                    + options.epoch().get();
        }
        boolean ordered = survey.time(dateColumn < 0 ? column : dateColumn).ambiguous != null;
        return from
                + (kind == Kind.UNIX ? " in Unix " + cells.unixUnit : "")
                + (kind == Kind.DATE ? " at midnight, for want of times of day," : "")
                + (cells.anyWithoutZone
                        ? " in " + (options.zone().equals(ZoneOffset.UTC) ? "UTC" : options.zone())
                        : "")
                + (ordered ? (dayFirst ? " with the day first" : " with the month first") : "");
    }
}
