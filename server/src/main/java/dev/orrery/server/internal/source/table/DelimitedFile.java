package dev.orrery.server.internal.source.table;

import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.input.Lines;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A delimited file whose separator and header have been found. A quoted cell may span lines, so a parser given the
 * whole file would let one stray quote swallow all that follows. Here lines are joined only if that makes a row of the
 * right length.
 */
final class DelimitedFile implements Table {
    private static final int HEADER_SEARCH_LINES = 200;
    private static final int HEADER_SEARCH_CHARACTERS = 1 << 18;
    private static final int MOST_LINES_IN_A_ROW = 100;
    private static final int LONGEST_ROW = 1 << 20;

    private final Content content;
    private final Charset charset;
    private final Delimited form;
    private final int linesBeforeRows;

    private DelimitedFile(Content content, Charset charset, Delimited form, int linesBeforeRows) {
        this.content = content;
        this.charset = charset;
        this.form = form;
        this.linesBeforeRows = linesBeforeRows;
    }

    /** The header is the line near the top that names the most of what is looked for. Those above it are titles. */
    static DelimitedFile find(Content content, Charset charset, IngestOptions options) throws IOException {
        List<String> top = top(content, charset);
        Delimited form = new Delimited(',', List.of());
        int headerLine = 0;
        int bestScore = 0;
        for (int i = 0; i < top.size(); i++) {
            Delimited candidate = Delimited.ofHeader(top.get(i), options);
            // A row of data can hold a word such as "gps", but a header holds few numbers.
            int score = isMostlyNames(candidate.header()) ? new Header(candidate.header(), options).score() + 1 : 0;
            if (score > bestScore
                    || (score > 1 && score == bestScore && form.separator() == ' ' && candidate.separator() != ' ')) {
                form = candidate;
                headerLine = i + 1;
                bestScore = score;
            }
        }
        Optional<List<String>> given = Delimited.givenHeader(options);
        if (given.isEmpty() && (bestScore == 0 || (bestScore == 1 && form.separator() == ' '))) {
            throw Refused.badInput(
                    "the file is in no known format, nor a table with a header: no line near its top names"
                            + " columns such as time, longitude and latitude; name them with the option header, or set format");
        }
        if (given.isPresent()
                && bestScore < 3
                && top.subList(0, headerLine).stream().anyMatch(line -> line.matches("(?s)[^#].*\\d[.,]\\d.*"))) {
            headerLine = 0;
        }
        String firstRow = top.stream()
                .skip(headerLine)
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .findFirst()
                .orElse("");
        if (given.isPresent() || form.separator() == ' ') {
            form = Delimited.ofRow(firstRow, given.orElse(form.header()));
        }
        List<String> units = Delimited.cells(firstRow, form.separator());
        if (units != null && isRowOfUnits(units, form.header())) {
            List<String> names = form.header();
            List<String> merged = IntStream.range(0, names.size())
                    .mapToObj(i -> names.get(i) + (units.get(i).isEmpty() ? "" : " (" + units.get(i) + ")"))
                    .toList();
            return new DelimitedFile(
                    content, charset, new Delimited(form.separator(), merged), top.indexOf(firstRow) + 1);
        }
        return new DelimitedFile(content, charset, form, headerLine);
    }

    private static List<String> top(Content content, Charset charset) throws IOException {
        List<String> top = new ArrayList<>();
        int characters = 0;
        try (Lines lines = new Lines(content.text(charset))) {
            for (String line = lines.next();
                    line != null && top.size() < HEADER_SEARCH_LINES && characters < HEADER_SEARCH_CHARACTERS;
                    line = lines.next()) {
                top.add(line);
                characters += line.length();
            }
        }
        return top;
    }

    private static boolean isMostlyNames(List<String> cells) {
        long numbers = cells.stream()
                .filter(cell -> !Double.isNaN(Cells.number(cell, false)))
                .count();
        return cells.size() > 1 && 4 * numbers < cells.size();
    }

    private static boolean isRowOfUnits(List<String> cells, List<String> header) {
        return cells.size() == header.size()
                && cells.stream().anyMatch(Heading::isUnit)
                && cells.stream().noneMatch(cell -> !cell.isEmpty() && Character.isDigit(cell.charAt(0)));
    }

    @Override
    public List<String> header() {
        return form.header();
    }

    @Override
    public void forEachRow(Consumer<Row> action) throws IOException {
        try (Lines lines = new Lines(content.text(charset))) {
            List<String> ahead = new ArrayList<>();
            while (lookAhead(lines, ahead, 1)) {
                long line = lines.number() - ahead.size() + 1;
                String text = ahead.get(0);
                List<String> cells = line <= linesBeforeRows ? List.of() : Delimited.cells(text, form.separator());
                int taken = 1;
                StringBuilder joined = new StringBuilder(cells == null ? text : "");
                for (int count = 2;
                        cells == null
                                && count <= MOST_LINES_IN_A_ROW
                                && joined.length() < LONGEST_ROW
                                && lookAhead(lines, ahead, count);
                        count++) {
                    joined.append('\n').append(ahead.get(count - 1));
                    List<String> whole = ahead.get(count - 1).contains("\"")
                            ? Delimited.cells(joined.toString(), form.separator())
                            : null;
                    if (whole != null && whole.size() == header().size()) {
                        cells = whole;
                        taken = count;
                    }
                }
                ahead.subList(0, taken).clear();
                Row row = line <= linesBeforeRows ? null : form.row(line, text, cells);
                if (row != null) {
                    action.accept(row);
                }
            }
        }
    }

    private static boolean lookAhead(Lines lines, List<String> ahead, int count) throws IOException {
        while (ahead.size() < count) {
            String line = lines.next();
            if (line == null) {
                return false;
            }
            ahead.add(line);
        }
        return true;
    }
}
