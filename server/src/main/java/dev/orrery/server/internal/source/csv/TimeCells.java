package dev.orrery.server.internal.source.csv;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.time.GregorianDate;
import dev.orrery.time.JulianDate;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of a table. A cell that is not a time throws {@link IllegalArgumentException}. */
final class TimeCells {
    private static final String CLOCK =
            "(?:[T ]\\s*(?<hour>\\d{1,2}):(?<minute>\\d{2})(?::(?<second>\\d{2})(?<fraction>[.,]\\d+)?)?\\s*(?<half>[AP]M)?\\s*(?<zone>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2})?)?)?";
    private static final Pattern YEAR_FIRST =
            Pattern.compile("(?<year>\\d{4})[-/.](?<a>\\d{1,2})[-/.](?<b>\\d{1,2})" + CLOCK, Pattern.CASE_INSENSITIVE);
    private static final Pattern YEAR_LAST =
            Pattern.compile("(?<a>\\d{1,2})[-/.](?<b>\\d{1,2})[-/.](?<year>\\d{4})" + CLOCK, Pattern.CASE_INSENSITIVE);
    /** Unix seconds, milli-, micro- or nanoseconds. Between 1973 and 2286 the count of digits tells which. */
    private static final Pattern UNIX = Pattern.compile("([1-9]\\d{8}\\d?(?:\\d{3}){0,3})(?:[.,](\\d+))?");

    private final ZoneId zone;
    private boolean dayFirstProven;
    private boolean monthFirstProven;
    private @Nullable String ambiguous;
    private boolean anyClock;
    private @Nullable String order;

    TimeCells(IngestOptions options) {
        zone = options.zone();
        order = options.get("dateOrder").orElse(null);
    }

    /** The first pass shows every cell to this, since only the whole file can tell 01/02 from 02/01. */
    void survey(String cell, long line) {
        Matcher date = YEAR_LAST.matcher(cell);
        if (date.matches()) {
            int a = Integer.parseInt(date.group("a"));
            int b = Integer.parseInt(date.group("b"));
            dayFirstProven |= a > 12 && a <= 31 && b <= 12;
            monthFirstProven |= b > 12 && b <= 31 && a <= 12;
            if (ambiguous == null && a != b) {
                ambiguous = Text.quote(cell) + " in line " + line;
            }
        }
        anyClock = anyClock
                || !(YEAR_FIRST.matcher(cell).matches()
                        || YEAR_LAST.matcher(cell).matches())
                || cell.contains(":");
    }

    void settle() {
        if (order == null && ambiguous != null && dayFirstProven == monthFirstProven) {
            throw Refused.badInput("dates such as " + ambiguous
                    + " could have the day or the month first; set the option dateOrder to dmy or mdy");
        }
        order = order != null ? order : monthFirstProven ? "mdy" : "dmy";
    }

    /** False if the cells are dates alone, whose times of day are probably in another column. */
    boolean hasTimesOfDay() {
        return anyClock;
    }

    long taiNanos(String cell) {
        try {
            long nanos = parse(cell).toTaiNanos();
            if (nanos == Long.MIN_VALUE || nanos == Long.MAX_VALUE) {
                throw new IllegalArgumentException(
                        "the time " + Text.quote(cell) + " lies outside the years 1708 to 2291");
            }
            return nanos;
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(Text.quote(cell) + " is not a date and time", e);
        }
    }

    private JulianDate parse(String cell) {
        Matcher date = YEAR_FIRST.matcher(cell);
        boolean dayFirst = false;
        if (!date.matches()) {
            date = YEAR_LAST.matcher(cell);
            dayFirst = "dmy".equals(order);
        }
        if (!date.matches()) {
            return parseUndivided(cell);
        }
        int hour = number(date, "hour");
        if (date.group("half") != null) {
            hour = ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
                    + (date.group("half").equalsIgnoreCase("PM") ? 12 : 0);
        }
        int second = number(date, "second");
        LocalDate day = LocalDate.of(
                number(date, "year"), number(date, dayFirst ? "b" : "a"), number(date, dayFirst ? "a" : "b"));
        LocalDateTime local = hour == 24 && number(date, "minute") == 0 && second == 0
                ? day.plusDays(1).atStartOfDay()
                : day.atTime(hour, number(date, "minute"), second == 60 ? 59 : second);
        LocalDateTime utc = LocalDateTime.ofInstant(
                local.atZone(
                                date.group("zone") == null
                                        ? zone
                                        : ZoneId.of(date.group("zone").toUpperCase(Locale.ROOT)))
                        .toInstant(),
                ZoneOffset.UTC);
        GregorianDate whole = new GregorianDate(
                utc.getYear(),
                utc.getMonthValue(),
                utc.getDayOfMonth(),
                utc.getHour(),
                utc.getMinute(),
                second == 60 ? 60 : utc.getSecond(),
                0);
        return whole.toJulianDate()
                .plusSeconds(
                        date.group("fraction") == null
                                ? 0
                                : Double.parseDouble(
                                        "0." + date.group("fraction").substring(1)));
    }

    private static int number(Matcher date, String group) {
        return date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
    }

    private JulianDate parseUndivided(String cell) {
        Matcher unix = UNIX.matcher(cell);
        if (unix.matches()) {
            int digitsAfterSeconds = (unix.group(1).length() - 9) / 3 * 3;
            BigDecimal seconds = new BigDecimal(unix.group(1) + "." + requireNonNullElse(unix.group(2), "0"))
                    .movePointLeft(digitsAfterSeconds);
            return JulianDate.of(Instant.ofEpochSecond(
                    seconds.longValue(),
                    seconds.remainder(BigDecimal.ONE)
                            .movePointRight(9)
                            .setScale(0, RoundingMode.HALF_UP)
                            .longValue()));
        }
        if (!cell.contains("T")) {
            throw new DateTimeException("a short number is more likely a count than a year");
        }
        JulianDate time = JulianDate.parse(cell);
        return cell.matches(".*T.*[Z+-].*")
                ? time
                : JulianDate.of(
                        time.toGregorianDate().toLocalDateTime().atZone(zone).toInstant());
    }
}
