package dev.orrery.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;

/** Reads and writes instants as ISO 8601. An instance is one pass over one text. */
final class Iso8601 {
    /** As a number of digits: as many as the value needs. */
    static final int SHORTEST = -1;

    private static final int LONGEST_QUOTE = 60;
    private static final int[] SECONDS_IN_FIELD = {3600, 60, 1};

    private final CharSequence text;
    private int at;
    /** Whether the date names a day, and not only a year, month or week. */
    private boolean complete = true;

    private int offsetSeconds;

    private Iso8601(CharSequence text) {
        this.text = text;
    }

    static JulianDate parse(CharSequence text) {
        Iso8601 parser = new Iso8601(text);
        try {
            return parser.instant();
        } catch (DateTimeException e) {
            String message = quote(text) + " is not an ISO 8601 time: " + e.getMessage();
            throw new DateTimeParseException(message, text, parser.at, e);
        }
    }

    /** How far ahead of UTC a valid time is written. */
    static int offsetSecondsOf(CharSequence text) {
        Iso8601 parser = new Iso8601(text);
        parser.instant();
        return parser.offsetSeconds;
    }

    static String quote(CharSequence text) {
        return "'" + (text.length() > LONGEST_QUOTE ? text.subSequence(0, LONGEST_QUOTE) + "..." : text) + "'";
    }

    private JulianDate instant() {
        LocalDate date = date();
        if (at == text.length()) {
            return GregorianDate.of(date.atStartOfDay()).toJulianDate();
        }
        if (!complete || !take('T')) {
            throw expected(complete ? "'T' and a time of day" : "a whole date");
        }
        int[] fields = {digits(2), 0, 0};
        int last = 0;
        boolean extended = peek() == ':';
        while (last < 2 && (extended ? take(':') : digitRun() > 0)) {
            fields[++last] = digits(2);
        }
        long fractionNanos = take('.') || take(',') ? fractionNanos(SECONDS_IN_FIELD[last]) : 0;
        offsetSeconds = offsetSeconds();
        if (at < text.length()) {
            throw expected("the end");
        }
        boolean leap = fields[2] == 60;
        LocalDateTime local = fields[0] == 24 && fields[1] == 0 && fields[2] == 0 && fractionNanos == 0
                ? date.plusDays(1).atStartOfDay()
                : date.atTime(fields[0], fields[1], leap ? 59 : fields[2]);
        LocalDateTime utc = local.minusSeconds(offsetSeconds);
        // A fraction of a second that rounds up to a whole one may carry into a leap second, so it is elapsed time.
        return last == 2
                ? GregorianDate.of(utc, leap).toJulianDate().plusNanos(fractionNanos)
                : GregorianDate.of(utc.plusNanos(fractionNanos)).toJulianDate();
    }

    private LocalDate date() {
        int year = digits(4);
        boolean extended = take('-');
        if (take('W')) {
            int week = digits(2);
            complete = extended ? take('-') : digitRun() > 0;
            int day = complete ? digits(1) : 1;
            LocalDate inFirstWeek = LocalDate.of(year, 1, 4);
            IsoFields.WEEK_OF_WEEK_BASED_YEAR
                    .rangeRefinedBy(inFirstWeek)
                    .checkValidValue(week, IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            return inFirstWeek.with(ChronoField.DAY_OF_WEEK, day).plusWeeks(week - 1L);
        }
        if (digitRun() == 3) {
            return LocalDate.ofYearDay(year, digits(3));
        }
        if (!extended && digitRun() == 0) {
            complete = false;
            return LocalDate.of(year, 1, 1);
        }
        int month = digits(2);
        complete = !extended || take('-');
        return LocalDate.of(year, month, complete ? digits(2) : 1);
    }

    private long fractionNanos(int secondsInField) {
        int count = digitRun();
        if (count == 0) {
            throw expected("a digit");
        }
        int kept = Math.min(count, 18);
        long digits = Long.parseLong(text, at, at + kept, 10);
        at += count;
        return BigDecimal.valueOf(digits, kept - 9)
                .multiply(BigDecimal.valueOf(secondsInField))
                .setScale(0, RoundingMode.HALF_UP)
                .longValue();
    }

    private int offsetSeconds() {
        int sign = take('+') ? 1 : take('-') || take('−') ? -1 : 0;
        if (sign == 0) {
            take('Z');
            return 0;
        }
        int hours = digits(2);
        int minutes = take(':') || digitRun() > 0 ? digits(2) : 0;
        return sign * LocalTime.of(hours, minutes).toSecondOfDay();
    }

    private char peek() {
        return at < text.length() ? Character.toUpperCase(text.charAt(at)) : '\0';
    }

    private boolean take(char wanted) {
        boolean found = peek() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private int digitRun() {
        int end = at;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end - at;
    }

    private int digits(int count) {
        if (digitRun() < count) {
            throw expected(count == 1 ? "a digit" : count + " digits");
        }
        at += count;
        return Integer.parseInt(text, at - count, at, 10);
    }

    private DateTimeException expected(String what) {
        return new DateTimeException("expected " + what + " at character " + (at + 1));
    }

    /** Writes UTC where the offset would lead outside the years 0 to 9999. */
    static String format(GregorianDate utc, int digits, ZoneOffset offset, boolean extended) {
        if (offset.getTotalSeconds() % 60 != 0) {
            throw new IllegalArgumentException("ISO 8601 has offsets of whole minutes only, not " + offset);
        }
        LocalDateTime time = utc.toLocalDateTime().plusSeconds(offset.getTotalSeconds());
        if (offset.getTotalSeconds() != 0 && (time.getYear() < 0 || time.getYear() > 9999)) {
            return format(utc, digits, ZoneOffset.UTC, extended);
        }
        boolean endOfRange = time.getYear() > 9999;
        LocalDate date = time.toLocalDate().minusDays(endOfRange ? 1 : 0);
        String dash = extended ? "-" : "";
        String colon = extended ? ":" : "";
        StringBuilder out = new StringBuilder(36);
        pad(out, date.getYear(), 4).append(dash);
        pad(out, date.getMonthValue(), 2).append(dash);
        pad(out, date.getDayOfMonth(), 2).append('T');
        pad(out, endOfRange ? 24 : time.getHour(), 2).append(colon);
        pad(out, time.getMinute(), 2).append(colon);
        pad(out, utc.second(), 2);
        StringBuilder fraction =
                pad(new StringBuilder(), utc.nanosecond(), 9).append("0".repeat(Math.max(0, digits - 9)));
        int length = digits == SHORTEST ? 9 : digits;
        while (digits == SHORTEST && length > 0 && fraction.charAt(length - 1) == '0') {
            length--;
        }
        return out.append(length > 0 ? "." : "")
                .append(fraction, 0, length)
                .append(offset.getId())
                .toString();
    }

    private static StringBuilder pad(StringBuilder out, int value, int width) {
        String digits = Integer.toString(value);
        return out.append("0".repeat(width - digits.length())).append(digits);
    }
}
