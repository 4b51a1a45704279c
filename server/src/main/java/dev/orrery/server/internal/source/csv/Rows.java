package dev.orrery.server.internal.source.csv;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.orrery.server.internal.Refused;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a table's text into rows. A quoted cell may span lines, so a parser given the whole file would let one stray
 * quote swallow all that follows. Here lines are joined only if that makes a row of the right length.
 */
final class Rows {
    private static final int MOST_LINES_IN_A_ROW = 100;
    private static final int LONGEST_LINE = 1 << 20;

    /** It has no cells if its quotes do not match. */
    record Row(long line, List<String> cells) {}

    private final Reader text;
    private final char separator;
    private final long headerLine;
    private final int columns;
    private final List<String> ahead = new ArrayList<>();
    private final char[] buffer = new char[1 << 14];
    private int position;
    private int filled;
    private boolean afterReturn;
    private long linesTaken;

    Rows(Reader text, char separator, long headerLine, int columns) {
        this.text = text;
        this.separator = separator;
        this.headerLine = headerLine;
        this.columns = columns;
    }

    /** The cells of one row's text, or null if its quotes do not match. */
    static @Nullable List<String> cells(String row, char separator) {
        if (row.indexOf('"') < 0) {
            return List.of(row.split(separator == '|' ? "\\|" : String.valueOf(separator), -1));
        }
        try {
            return CsvReader.builder()
                    .fieldSeparator(separator)
                    .allowUnclosedQuote(false)
                    .ofSingleCsvRecord(row)
                    .getFields();
        } catch (CsvParseException e) {
            return null;
        }
    }

    /** The next row after the header that is not blank, or null at the end. */
    @Nullable
    Row next() throws IOException {
        while (lookAhead(1)) {
            long line = linesTaken + 1;
            List<String> cells = line <= headerLine ? List.of("") : cells(ahead.get(0), separator);
            int lines = 1;
            for (int joined = 2; cells == null && joined <= MOST_LINES_IN_A_ROW && lookAhead(joined); joined++) {
                List<String> whole = ahead.get(joined - 1).contains("\"")
                        ? cells(String.join("\n", ahead.subList(0, joined)), separator)
                        : null;
                if (whole != null && whole.size() == columns) {
                    cells = whole;
                    lines = joined;
                }
            }
            ahead.subList(0, lines).clear();
            linesTaken += lines;
            if (cells == null || !cells.stream().allMatch(String::isBlank)) {
                return new Row(line, requireNonNullElse(cells, List.of()));
            }
        }
        return null;
    }

    /** Unlike {@code BufferedReader}, this bounds a line's length. */
    private boolean lookAhead(int lines) throws IOException {
        StringBuilder line = new StringBuilder();
        while (ahead.size() < lines) {
            if (position == filled) {
                position = 0;
                filled = Math.max(0, text.read(buffer));
                if (filled == 0) {
                    return !line.isEmpty() && ahead.add(line.toString());
                }
            }
            char next = buffer[position++];
            if (next != '\r' && next != '\n') {
                line.append(next);
            } else if (next == '\r' || !afterReturn) {
                ahead.add(line.toString());
                line.setLength(0);
            }
            afterReturn = next == '\r';
            if (line.length() > LONGEST_LINE) {
                throw Refused.overLimit("the length of line " + (linesTaken + ahead.size() + 1), LONGEST_LINE);
            }
        }
        return true;
    }
}
