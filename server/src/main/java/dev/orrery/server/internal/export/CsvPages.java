package dev.orrery.server.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.Packable;
import dev.orrery.proto.internal.Json;
import dev.orrery.proto.internal.States;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.IauEarthOrientation;
import dev.orrery.server.internal.store.StoredSamples;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row for each position sample, with the entity's name and custom properties at that time. */
public final class CsvPages extends Pages {
    private static final int ROWS_AT_ONCE = 2048;
    private static final int MOST_CUSTOM_COLUMNS = 1000;
    private static final List<String> FIXED_COLUMNS =
            List.of("id", "time", "longitude", "latitude", "height (m)", "name");

    private final List<PropertyKey<?>> customs;

    public CsvPages(Dataset dataset) {
        super(dataset);
        customs = dataset.entities().stream()
                .flatMap(entity -> entity.keys().stream())
                .filter(PropertyKey::isCustom)
                .distinct()
                .limit(MOST_CUSTOM_COLUMNS + 1)
                .sorted(Comparator.comparing(PropertyKey::path))
                .toList();
        if (customs.size() > MOST_CUSTOM_COLUMNS) {
            throw Refused.overLimit("the number of custom properties to export as columns", MOST_CUSTOM_COLUMNS);
        }
    }

    @Override
    public byte[] opening() {
        return rows(List.of(Stream.concat(
                        FIXED_COLUMNS.stream(),
                        customs.stream().map(key -> cell(key.path().substring("properties.".length()))))
                .toList()));
    }

    @Override
    public Iterator<byte[]> textOf(Entity entity) {
        if (entity.get(Entity.POSITION) instanceof ConstantProperty<Cartesian3> place) {
            return List.of(rows(List.of(row(entity, null, place.value())))).iterator();
        }
        return Stream.iterate(
                        read(entity, TimeInterval.ALL),
                        runs -> !runs.isEmpty(),
                        runs -> read(
                                entity,
                                StoredSamples.after(runs.get(runs.size() - 1).samples())))
                .map(runs -> rows(runs.stream()
                        .flatMap(run -> IntStream.range(0, run.samples().size()).mapToObj(i -> row(entity, run, i)))
                        .toList()))
                .iterator();
    }

    private List<StoredSamples.Run> read(Entity entity, TimeInterval<?> span) {
        return holds(entity) ? StoredSamples.read(entity.get(Entity.POSITION), span, ROWS_AT_ONCE) : List.of();
    }

    private List<String> row(Entity entity, StoredSamples.Run run, int index) {
        JulianDate time = run.samples().time(index);
        Cartesian3 position = Packable.CARTESIAN3.unpack(
                run.samples().rows(), index * run.samples().width());
        return row(
                entity,
                time,
                run.inertial()
                        ? IauEarthOrientation.INSTANCE.inertialToFixed(time).rotate(position)
                        : position);
    }

    private List<String> row(Entity entity, @Nullable JulianDate time, Cartesian3 position) {
        Cartographic place = Cartographic.of(position);
        JulianDate at = requireNonNullElse(time, JulianDate.MINIMUM);
        List<String> cells = new ArrayList<>(List.of(
                cell(entity.id()),
                time == null ? "" : time.toString(),
                rounded(place.longitudeDegrees(), 10),
                rounded(place.latitudeDegrees(), 10),
                rounded(place.height(), 5),
                cell(entity.valueAt(Entity.NAME, at))));
        customs.forEach(key -> cells.add(cell(entity.valueAt(key, at))));
        return cells;
    }

    /** To a hundredth of a millimetre, which hides the rounding of the way to Cartesians and back. */
    private static String rounded(double number, int decimals) {
        return BigDecimal.valueOf(number)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first. */
    private static String cell(@Nullable Object value) {
        if (value instanceof String text) {
            return text.matches("(?s)([\\t\\r\\n]|\\s*[=+\\-@＝＋－＠]).*") ? "'" + text : text;
        }
        return value == null ? "" : Json.text(json -> States.writeValue(value, json));
    }

    private static byte[] rows(List<List<String>> rows) {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().build(text)) {
            rows.forEach(csv::writeRecord);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().getBytes(UTF_8);
    }

    @Override
    String closing() {
        return "";
    }
}
