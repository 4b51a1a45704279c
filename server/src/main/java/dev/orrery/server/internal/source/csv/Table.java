package dev.orrery.server.internal.source.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.IngestOptions;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;

/** A delimited file whose separator and header have been found. Its rows can be read any number of times. */
final class Table {
    private static final int HEADER_SEARCH_CHARACTERS = 1 << 15;
    private static final int HEADER_SEARCH_LINES = 50;
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    final Columns columns;
    private final Content content;
    private final char separator;
    private final long headerLine;
    private Charset charset = UTF_8;

    private Table(Content content, char separator, long headerLine, Columns columns) {
        this.content = content;
        this.separator = separator;
        this.headerLine = headerLine;
        this.columns = columns;
    }

    /** The header is the line near the top that names the most of what is looked for, under whichever separator. */
    static Table find(Content content, IngestOptions options) throws IOException {
        List<String> lines = content.start(HEADER_SEARCH_CHARACTERS)
                .lines()
                .limit(HEADER_SEARCH_LINES)
                .toList();
        Table best = null;
        for (int i = 0; i < lines.size(); i++) {
            for (char separator : ",;\t|".toCharArray()) {
                List<String> cells = Rows.cells(lines.get(i), separator);
                if (cells != null) {
                    Columns columns = new Columns(cells, options);
                    if (best == null
                            || columns.found() > best.columns.found()
                            || (i + 1 == best.headerLine
                                    && columns.found() == best.columns.found()
                                    && columns.count() > best.columns.count())) {
                        best = new Table(content, separator, i + 1L, columns);
                    }
                }
            }
        }
        if (best == null || best.columns.count() < 2) {
            throw Refused.badInput(
                    "the file is neither CZML nor a table with a header: no line near its top names columns such as time, longitude and latitude");
        }
        best.columns.requireComplete(options);
        return best;
    }

    boolean allowsDecimalComma() {
        return separator != ',';
    }

    /** Whether the file turned out not to be Unicode. */
    boolean isInWindowsCodePage() {
        return charset.equals(WINDOWS);
    }

    /** Visits the rows that are not blank. If the text proves not to be UTF-8, it starts again in Windows-1252. */
    void forEachRow(Consumer<Rows.Row> action) throws IOException {
        try (Reader text = content.text(charset)) {
            Rows rows = new Rows(text, separator, headerLine, columns.count());
            for (Rows.Row row = rows.next(); row != null; row = rows.next()) {
                action.accept(row);
            }
        } catch (CharacterCodingException e) {
            if (isInWindowsCodePage()) {
                throw Refused.badInput("the file is not text in UTF-8, UTF-16 or Windows-1252");
            }
            charset = WINDOWS;
            forEachRow(action);
        }
    }
}
