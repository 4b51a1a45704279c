package dev.orrery.time;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.time.temporal.TemporalQuery;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lends {@link DateTimeFormatter}'s patterns to {@link GregorianDate}, taking second 60 around its range checks. */
final class DatePatterns {
    private static final Set<TemporalField> FIELDS_ABOVE_SECONDS = Stream.<TemporalField>concat(
                    Arrays.stream(ChronoField.values()), Stream.of(IsoFields.QUARTER_OF_YEAR, IsoFields.DAY_OF_QUARTER))
            .filter(field -> field != ChronoField.SECOND_OF_MINUTE && field != ChronoField.NANO_OF_SECOND)
            .collect(Collectors.toUnmodifiableSet());

    private DatePatterns() {}

    static String format(GregorianDate date, String pattern) {
        TemporalAccessor plain = date.toLocalDateTime().atZone(ZoneOffset.UTC);
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(new TemporalAccessor() {
            @Override
            public boolean isSupported(TemporalField field) {
                return plain.isSupported(field);
            }

            @Override
            public long getLong(TemporalField field) {
                return field == ChronoField.SECOND_OF_MINUTE ? date.second() : plain.getLong(field);
            }

            @Override
            public <R> R query(TemporalQuery<R> query) {
                return plain.query(query);
            }
        });
    }

    static GregorianDate parse(CharSequence text, String pattern) {
        DateTimeFormatter formatter = new DateTimeFormatterBuilder()
                .appendPattern(pattern)
                .parseDefaulting(ChronoField.ERA, 1) // strict parsing needs one beside "yyyy"
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
        TemporalAccessor raw = formatter.parseUnresolved(text, new ParsePosition(0));
        if (raw != null && raw.isSupported(ChronoField.YEAR)) {
            formatter = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
        }
        boolean leap = raw != null && valueOf(raw, ChronoField.SECOND_OF_MINUTE) == 60;
        TemporalAccessor parsed = (leap ? formatter.withResolverFields(FIELDS_ABOVE_SECONDS) : formatter).parse(text);
        LocalTime time = parsed.query(TemporalQueries.localTime());
        if (time == null
                && Arrays.stream(ChronoField.values()).anyMatch(f -> f.isTimeBased() && parsed.isSupported(f))) {
            throw new DateTimeException("the pattern '" + pattern + "' does not settle the time of day");
        }
        LocalDateTime local = LocalDate.from(parsed).atTime(requireNonNullElse(time, LocalTime.MIDNIGHT));
        if (leap) {
            local = local.withSecond(59).withNano((int) valueOf(requireNonNull(raw), ChronoField.NANO_OF_SECOND));
        }
        ZoneId zone = requireNonNullElse(parsed.query(TemporalQueries.zone()), ZoneOffset.UTC);
        return GregorianDate.ofLabel(local.atZone(zone).toInstant(), leap);
    }

    private static long valueOf(TemporalAccessor fields, ChronoField field) {
        return fields.isSupported(field) ? fields.getLong(field) : 0;
    }
}
