package dev.orrery.server.internal.source.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.Entity;
import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Preset;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.csv.Columns.Role;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.Reading;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table with a position in each row. A bad row is skipped, counted and named by its line. */
public final class TableReader {
    private static final int ROWS_PER_BATCH = 1 << 15;
    private static final double METRES_PER_FOOT = 0.3048;
    private static final double GREATEST_HEIGHT = 1e12;
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

    private final Reading reading;
    private final Table table;
    private final Columns columns;
    private final TimeCells times;
    private final String heightUnit;
    private final Map<String, String> names = new HashMap<>();

    private BatchBuilder batch = new BatchBuilder(Preset.PRESET_RECORDED);
    private SampleColumns.Builder samples = SampleColumns.newBuilder();
    private long rowsRead;
    private long rowsWithoutHeight;
    private @Nullable String firstFault;

    private TableReader(Reading reading, Table table) {
        this.reading = reading;
        this.table = table;
        this.columns = table.columns;
        this.times = new TimeCells(reading.options());
        String named = columns.unit(Role.HEIGHT);
        this.heightUnit = reading.options()
                .get("altitudeUnit")
                .orElse(named.startsWith("f") ? "ft" : named.equals("km") ? "km" : "m");
    }

    public static void read(Content content, Reading reading) throws IOException {
        new TableReader(reading, Table.find(content, reading.options())).read();
    }

    private void read() throws IOException {
        table.forEachRow(row -> {
            if (row.cells().size() > columns.index(Role.TIME)
                    && !cell(row, Role.TIME).isEmpty()) {
                times.survey(cell(row, Role.TIME), row.line());
            }
        });
        times.settle();
        reading.warnings().add(columns.describe(heightUnit));
        if (table.isInWindowsCodePage()) {
            reading.warnings().add("the file is not UTF-8, and was read as Windows-1252");
        }
        table.forEachRow(this::readOrSkip);
        if (rowsRead == 0) {
            throw Refused.badInput(
                    firstFault == null
                            ? "the table has a header but no rows"
                            : "no row of the table can be used; " + firstFault);
        }
        if (!times.hasTimesOfDay()) {
            reading.warnings()
                    .add("the column " + Text.quote(columns.name(Role.TIME))
                            + " has dates but no times of day, so each was read as midnight");
        }
        if (rowsWithoutHeight > 0) {
            reading.warnings().add(rowsWithoutHeight + " rows have no height, and were put at height 0");
        }
        flush();
    }

    private void readOrSkip(Rows.Row row) {
        try {
            read(row);
        } catch (IllegalArgumentException e) {
            String cause = String.valueOf(e.getMessage());
            firstFault = requireNonNullElse(firstFault, "in line " + row.line() + ", " + cause);
            reading.skip(row.line(), cause);
        }
        if (samples.getTimesCount() == ROWS_PER_BATCH) {
            flush();
        }
    }

    private void read(Rows.Row row) {
        // Cells that are missing, or too many, may have shifted the others.
        int count = row.cells().size();
        if (count < columns.count()
                || !row.cells().subList(columns.count(), count).stream().allMatch(String::isBlank)) {
            throw new IllegalArgumentException(
                    count == 0
                            ? "its quotes do not match"
                            : "it has " + count + " cells where the header has " + columns.count() + " columns");
        }
        String id = reading.options().get("entity").orElseGet(() -> cell(row, Role.ID));
        if (id.isEmpty()
                || id.equals("document")
                || id.getBytes(UTF_8).length > reading.limits().idBytes()) {
            throw new IllegalArgumentException(Text.quote(id) + " cannot be an id");
        }
        long time = times.taiNanos(cell(row, Role.TIME));
        double longitude = degrees(row, Role.LONGITUDE, 360);
        double latitude = degrees(row, Role.LATITUDE, 90);
        double height = height(row);
        samples.addEntities(batch.handle(id))
                .addTimes(time)
                .addValues(longitude)
                .addValues(latitude)
                .addValues(height);
        rowsRead++;
        String name = columns.has(Role.NAME) ? cell(row, Role.NAME) : "";
        if (!name.isEmpty() && !name.equals(names.put(id, name))) {
            batch.assign(id, Entity.NAME, null, name);
        }
    }

    private String cell(Rows.Row row, Role role) {
        return row.cells().get(columns.index(role)).strip();
    }

    private double number(Rows.Row row, Role role) {
        String text = table.allowsDecimalComma() ? cell(row, role).replace(',', '.') : cell(row, role);
        if (!NUMBER.matcher(text).matches()) {
            throw new IllegalArgumentException("the " + role.name().toLowerCase(Locale.ROOT) + " "
                    + Text.quote(cell(row, role)) + " is not a number");
        }
        return Double.parseDouble(text);
    }

    private double degrees(Rows.Row row, Role role, int most) {
        double degrees = columns.unit(role).startsWith("rad") ? Math.toDegrees(number(row, role)) : number(row, role);
        if (Math.abs(degrees) > most) {
            throw new IllegalArgumentException("the " + role.name().toLowerCase(Locale.ROOT) + " " + cell(row, role)
                    + " is outside -" + most + " to " + most);
        }
        return degrees;
    }

    private double height(Rows.Row row) {
        if (!columns.has(Role.HEIGHT) || cell(row, Role.HEIGHT).isEmpty()) {
            rowsWithoutHeight += columns.has(Role.HEIGHT) ? 1 : 0;
            return 0;
        }
        double metres = number(row, Role.HEIGHT)
                * (heightUnit.equals("ft") ? METRES_PER_FOOT : heightUnit.equals("km") ? 1000 : 1);
        if (Math.abs(metres) > GREATEST_HEIGHT) {
            throw new IllegalArgumentException("the height " + cell(row, Role.HEIGHT) + " is too great");
        }
        return metres;
    }

    private void flush() {
        batch.add(samples.setShape(Shape.SHAPE_DEGREES)
                .setInterpolation(reading.options().interpolation()));
        reading.add(batch.build());
        batch = new BatchBuilder(Preset.PRESET_RECORDED);
        samples = SampleColumns.newBuilder();
    }
}
