package dev.orrery.server.internal.source.table;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Reading;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Chooses what tells a table's entities apart. */
final class IdColumn {
    /** Names that databases also give to the number of a row. */
    private static final Set<String> VAGUE = Set.of("id", "objectid", "identifier", "uid", "uuid", "name");

    private static final int LEAST_ROWS_TO_JUDGE = 10;
    /** Data frames turn whole numbers into floats, and spreadsheets round long ones. */
    private static final Pattern FLOAT = Pattern.compile("\\d{5,}\\.0");

    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+E\\+\\d+");

    private final Header header;
    /** -1 if the whole table is one entity. */
    private final int column;

    private final String only;

    /** Throws {@link Refused}, naming the options that would help, if the rows' entities cannot be told. */
    IdColumn(Survey survey, boolean couldBeOneTrack, Reading reading, String unnamed) {
        header = survey.header;
        only = reading.options().get("entity").orElse(unnamed);
        column = reading.options().get("entity").isPresent() ? -1 : choose(survey);
        if (reading.isLive() || reading.options().get("entity").isPresent() || header.isGiven(Role.ID)) {
            return;
        }
        String remedy =
                "name the column with the option idColumn, or give the whole file one id with the option entity";
        if (column < 0 && !couldBeOneTrack) {
            throw header.lacks("id column", "the rows jump about too much to be one track, so " + remedy);
        }
        if (column >= 0 && survey.rows > 2 && !survey.column(column).repeats()) {
            String suspicion = "the column " + header.get(column) + " differs on every row, so ";
            if (isVague(column) && couldBeOneTrack && survey.rows >= LEAST_ROWS_TO_JUDGE) {
                throw Refused.badInput(suspicion + "it seems to number the rows and not the entities; " + remedy);
            }
            reading.warnings().add(suspicion + "each entity has one position; if that is wrong, " + remedy);
        }
    }

    /** The best named of those that most rows have, passing over a vague one that never repeats. */
    private int choose(Survey survey) {
        List<Integer> filled = header.candidates(Role.ID).stream()
                .filter(i -> 2 * survey.column(i).filled() > survey.rows)
                .toList();
        return filled.stream()
                .filter(i -> survey.column(i).repeats() || !isVague(i))
                .findFirst()
                .orElse(filled.isEmpty() ? survey.firstFilled(Role.ID) : filled.get(0));
    }

    private boolean isVague(int candidate) {
        Heading heading = header.get(candidate);
        return VAGUE.contains(heading.from(0)) || (heading.from(0).endsWith("id") && !Role.ID.isWholeName(heading));
    }

    String read(Row row) {
        String id = column < 0 ? only : row.cell(column);
        if (column < 0 || (id.indexOf('.') < 0 && id.indexOf(',') < 0)) {
            return id;
        }
        if (ROUNDED.matcher(id).matches()) {
            throw new BadRow("its id " + Text.quote(id) + " has been rounded by a spreadsheet; export it as text");
        }
        return FLOAT.matcher(id).matches() ? id.substring(0, id.length() - 2) : id;
    }

    int column() {
        return column;
    }

    String describe() {
        return column < 0 ? "one entity, " + Text.quote(only) + " (option entity)" : "id from " + header.get(column);
    }
}
