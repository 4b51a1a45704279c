package dev.orrery.time;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/**
 * A date and time of day in the proleptic Gregorian calendar, read as UTC unless a method takes a standard. Unlike
 * {@link LocalDateTime} it has second 60, on real leap seconds only. Years run from 0 to 9999, and the first instant
 * of year 10000 closes the range.
 */
public record GregorianDate(int year, int month, int day, int hour, int minute, int second, int nanosecond)
        implements Comparable<GregorianDate> {
    private static final LocalDateTime END = LocalDateTime.of(10_000, 1, 1, 0, 0);

    /** Throws {@link DateTimeException} if there is no such date or time. */
    public GregorianDate {
        LocalDateTime plain = LocalDateTime.of(year, month, day, hour, minute, second == 60 ? 59 : second, nanosecond);
        if (year < 0 || plain.isAfter(END)) {
            throw new DateTimeException("the time lies outside the years 0 to 9999");
        }
        if (second == 60 && LeapSeconds.current().stepAfter(plain.toEpochSecond(ZoneOffset.UTC)) <= 0) {
            throw new DateTimeException("second 60 exists only in a leap second, and that minute had none");
        }
    }

    /** Midnight at the start of a day. */
    public static GregorianDate of(int year, int month, int day) {
        return new GregorianDate(year, month, day, 0, 0, 0, 0);
    }

    /** The same fields, read as UTC. */
    public static GregorianDate of(LocalDateTime time) {
        return of(time, false);
    }

    /** With {@code leap}, the time is that of the second before the leap second. */
    static GregorianDate of(LocalDateTime time, boolean leap) {
        return new GregorianDate(
                time.getYear(),
                time.getMonthValue(),
                time.getDayOfMonth(),
                time.getHour(),
                time.getMinute(),
                time.getSecond() + (leap ? 1 : 0),
                time.getNano());
    }

    static GregorianDate ofLabel(Instant label, boolean leap) {
        return of(LocalDateTime.ofInstant(label, ZoneOffset.UTC), leap);
    }

    /** Whether the constructor would accept these fields. */
    public static boolean isValid(int year, int month, int day, int hour, int minute, int second, int nanosecond) {
        try {
            return new GregorianDate(year, month, day, hour, minute, second, nanosecond).year == year;
        } catch (DateTimeException invalid) {
            return false;
        }
    }

    /** Reads any ISO 8601 that {@link JulianDate#parse} does, and gives it in UTC. */
    public static GregorianDate parse(CharSequence text) {
        return JulianDate.parse(text).toGregorianDate();
    }

    /**
     * Reads text by a {@link java.time.format.DateTimeFormatter} pattern, with English names. Second 60 is understood, a missing time
     * of day is midnight, and a time with a zone or offset is given in UTC.
     */
    public static GregorianDate parse(CharSequence text, String pattern) {
        return DatePatterns.parse(text, pattern);
    }

    /** Writes this by a {@link java.time.format.DateTimeFormatter} pattern, with English names. A leap second shows as 60. */
    public String format(String pattern) {
        return DatePatterns.format(this, pattern);
    }

    public DayOfWeek dayOfWeek() {
        return toLocalDateTime().getDayOfWeek();
    }

    /** From 1. */
    public int dayOfYear() {
        return toLocalDateTime().getDayOfYear();
    }

    /** The second with its fraction: under 60, or under 61 in a leap second. */
    public double secondsOfMinute() {
        return second + nanosecond / 1e9;
    }

    public boolean isLeapSecond() {
        return second == 60;
    }

    /** A leap second maps to the second before it. */
    public LocalDateTime toLocalDateTime() {
        return LocalDateTime.of(year, month, day, hour, minute, Math.min(second, 59), nanosecond);
    }

    /** The instant at which a UTC clock shows this. */
    public JulianDate toJulianDate() {
        return toJulianDate(TimeStandard.UTC);
    }

    /** The instant at which the standard's clock shows this. */
    public JulianDate toJulianDate(TimeStandard standard) {
        long label = toLocalDateTime().toEpochSecond(ZoneOffset.UTC);
        if (standard != TimeStandard.UTC && isLeapSecond()) {
            throw new DateTimeException(standard + " has no leap seconds");
        }
        if (standard == TimeStandard.UTC && LeapSeconds.current().stepAfter(label) < 0) {
            throw new DateTimeException("a negative leap second left that second out of UTC");
        }
        return JulianDate.ofLabel(label, nanosecond + (isLeapSecond() ? JulianDate.NANOS_PER_SECOND : 0), standard);
    }

    /** Adds elapsed time, in which leap seconds count. */
    public GregorianDate plus(Duration elapsed) {
        return toJulianDate().plus(elapsed).toGregorianDate();
    }

    /** Adds elapsed seconds, in which leap seconds count. */
    public GregorianDate plusSeconds(double elapsed) {
        return toJulianDate().plusSeconds(elapsed).toGregorianDate();
    }

    /** Moves by calendar days and keeps the time of day. Second 60 becomes 59 where it does not exist. */
    public GregorianDate plusDays(long days) {
        return movedTo(toLocalDateTime().plusDays(days));
    }

    /** Like {@link #plusDays}. A day that the month lacks becomes its last. */
    public GregorianDate plusMonths(long months) {
        return movedTo(toLocalDateTime().plusMonths(months));
    }

    /** Like {@link #plusDays}. 29 February becomes the 28th where it does not exist. */
    public GregorianDate plusYears(long years) {
        return movedTo(toLocalDateTime().plusYears(years));
    }

    private GregorianDate movedTo(LocalDateTime time) {
        return of(time, isLeapSecond() && LeapSeconds.current().stepAfter(time.toEpochSecond(ZoneOffset.UTC)) > 0);
    }

    /** Elapsed time, in which leap seconds count. */
    public Duration until(GregorianDate end) {
        return toJulianDate().until(end.toJulianDate());
    }

    /** Rounds to 0 to 9 digits of a second. Before a leap second, 59.9 rounds to 60 and not to the next day. */
    public GregorianDate roundSeconds(int digits) {
        return toJulianDate().rounded(digits).toGregorianDate();
    }

    @Override
    public int compareTo(GregorianDate other) {
        int order =
                toLocalDateTime().withNano(0).compareTo(other.toLocalDateTime().withNano(0));
        return order != 0 ? order : Double.compare(secondsOfMinute(), other.secondsOfMinute());
    }

    /** The basic form of ISO 8601, such as {@code 20161231T235960.5Z}. */
    public String toBasicIso8601() {
        return Iso8601.format(this, Iso8601.SHORTEST, ZoneOffset.UTC, false);
    }

    /** The extended form of ISO 8601, such as {@code 2016-12-31T23:59:60.5Z}. */
    @Override
    public String toString() {
        return Iso8601.format(this, Iso8601.SHORTEST, ZoneOffset.UTC, true);
    }
}
