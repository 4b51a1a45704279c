package dev.orrery.time;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * An immutable instant from year 0 to year 9999, to the nanosecond. It is kept on TAI, so a difference is always
 * elapsed time, leap seconds included. Whatever would fall outside the range throws {@link DateTimeException}.
 */
public final class JulianDate implements Comparable<JulianDate> {
    static final long NANOS_PER_SECOND = 1_000_000_000;

    private static final int SECONDS_PER_DAY = 86_400;
    private static final long J2000_DAY_NUMBER = 2_451_545;
    /** Seconds from 1970-01-01T00:00 to 2000-01-01T12:00 on a scale with no leap seconds. */
    private static final long J2000_FROM_1970 = 946_728_000;

    private static final long FIRST_UNIX_SECOND = -62_167_219_200L;
    private static final long LAST_UNIX_SECOND = 253_402_300_800L;

    /** 0000-01-01T00:00:00Z, which stands for "since always". */
    public static final JulianDate MINIMUM = atBound(FIRST_UNIX_SECOND);
    /** 9999-12-31T24:00:00Z, which stands for "for ever". */
    public static final JulianDate MAXIMUM = atBound(LAST_UNIX_SECOND);

    /** TAI seconds since 2000-01-01T12:00 TAI. */
    private final long seconds;

    private final int nanos;

    private JulianDate(long seconds, int nanos) {
        this.seconds = seconds;
        this.nanos = nanos;
    }

    private static JulianDate atBound(long unixSecond) {
        return new JulianDate(unixSecond + LeapSeconds.builtIn().offsetAtUtc(unixSecond) - J2000_FROM_1970, 0);
    }

    private static JulianDate inRange(long seconds, long nanos) {
        JulianDate date = new JulianDate(
                seconds + Math.floorDiv(nanos, NANOS_PER_SECOND), (int) Math.floorMod(nanos, NANOS_PER_SECOND));
        if (date.isBefore(MINIMUM) || date.isAfter(MAXIMUM)) {
            throw new DateTimeException("the time lies outside the years 0 to 9999");
        }
        return date;
    }

    /** From the system clock. */
    public static JulianDate now() {
        return now(InstantSource.system());
    }

    public static JulianDate now(InstantSource clock) {
        return of(clock.instant());
    }

    public static JulianDate of(Instant instant) {
        return ofLabel(instant.getEpochSecond(), instant.getNano(), TimeStandard.UTC);
    }

    /** From a Julian day number, whose day begins at noon, and seconds into that day, which may overflow it. */
    public static JulianDate of(int dayNumber, double secondsOfDay, TimeStandard standard) {
        long noon = (dayNumber - J2000_DAY_NUMBER) * SECONDS_PER_DAY + J2000_FROM_1970;
        long whole = wholeSeconds(secondsOfDay);
        return ofLabel(noon + whole, Math.round((secondsOfDay - whole) * 1e9), standard);
    }

    /** From what a standard's clock shows, as a count since 1970 in which every day has 86,400 seconds. */
    static JulianDate ofLabel(long second, long nanos, TimeStandard standard) {
        if (standard != TimeStandard.UTC) {
            return inRange(second - J2000_FROM_1970, nanos - standard.nanosAheadOfTai());
        }
        if (second == LAST_UNIX_SECOND && nanos == 0) {
            return MAXIMUM; // under any table of leap seconds
        }
        return inRange(second + LeapSeconds.current().offsetAtUtc(second) - J2000_FROM_1970, nanos);
    }

    /** The inverse of {@link #toTaiNanos}. */
    public static JulianDate ofTaiNanos(long taiNanos) {
        return taiNanos == Long.MIN_VALUE ? MINIMUM : taiNanos == Long.MAX_VALUE ? MAXIMUM : inRange(0, taiNanos);
    }

    /**
     * Reads ISO 8601: calendar, ordinal and week dates, basic or extended, at any precision. A time with no zone is
     * UTC. Fractions round to the nearest nanosecond.
     *
     * @throws DateTimeParseException naming what is wrong
     */
    public static JulianDate parse(CharSequence text) {
        return Iso8601.parse(text);
    }

    /**
     * TAI nanoseconds since 2000-01-01T12:00 TAI, which is the time of samples and of the wire. It reaches from 1708
     * to 2291. Earlier and later instants give {@code Long.MIN_VALUE} and {@code Long.MAX_VALUE}, meaning unbounded.
     */
    public long toTaiNanos() {
        // The ends of unbounded intervals come here all the time, and an exception for each would be slow.
        if (Math.abs(seconds) > Long.MAX_VALUE / NANOS_PER_SECOND + 1) {
            return seconds < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
        long carry = seconds < 0 ? 1 : 0; // keeps the product in range for the very earliest second
        try {
            return Math.addExact(
                    Math.multiplyExact(seconds + carry, NANOS_PER_SECOND), nanos - carry * NANOS_PER_SECOND);
        } catch (ArithmeticException beyond) {
            return seconds < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
    }

    /** An {@code Instant} has no leap seconds, so a leap second maps to the second before it. */
    public Instant toInstant() {
        return label(TimeStandard.UTC);
    }

    /** The inverse of {@link #ofLabel}. */
    Instant label(TimeStandard standard) {
        if (standard != TimeStandard.UTC) {
            return Instant.ofEpochSecond(seconds + J2000_FROM_1970, nanos + standard.nanosAheadOfTai());
        }
        if (equals(MAXIMUM)) {
            return Instant.ofEpochSecond(LAST_UNIX_SECOND);
        }
        return Instant.ofEpochSecond(seconds + J2000_FROM_1970 - taiMinusUtc() - (isLeapSecond() ? 1 : 0), nanos);
    }

    /** The date and time in UTC. */
    public GregorianDate toGregorianDate() {
        return toGregorianDate(TimeStandard.UTC);
    }

    /** What the standard's clock shows at this instant. */
    public GregorianDate toGregorianDate(TimeStandard standard) {
        return GregorianDate.ofLabel(label(standard), standard == TimeStandard.UTC && isLeapSecond());
    }

    /** The Julian day number. Its day begins at noon. */
    public int dayNumber(TimeStandard standard) {
        return (int)
                (Math.floorDiv(label(standard).getEpochSecond() - J2000_FROM_1970, SECONDS_PER_DAY) + J2000_DAY_NUMBER);
    }

    /** Seconds since noon by the standard's clock. In UTC a leap second repeats the second before it. */
    public double secondsOfDay(TimeStandard standard) {
        Instant label = label(standard);
        return Math.floorMod(label.getEpochSecond() - J2000_FROM_1970, SECONDS_PER_DAY) + label.getNano() / 1e9;
    }

    /** The Julian date as one number, which resolves about 40 microseconds. */
    public double totalDays(TimeStandard standard) {
        return dayNumber(standard) + secondsOfDay(standard) / SECONDS_PER_DAY;
    }

    /** In seconds. During a leap second it still has its earlier value. */
    public int taiMinusUtc() {
        return LeapSeconds.current().offsetAtTai(seconds + J2000_FROM_1970);
    }

    /** Whether a UTC clock shows second 60 at this instant. */
    public boolean isLeapSecond() {
        return LeapSeconds.current().offsetAtTai(seconds + J2000_FROM_1970 + 1) > taiMinusUtc();
    }

    public JulianDate plus(Duration duration) {
        return inRange(seconds + wholeSeconds((double) duration.toSeconds()), (long) nanos + duration.toNanosPart());
    }

    public JulianDate minus(Duration duration) {
        return plus(duration.negated());
    }

    public JulianDate plusNanos(long amount) {
        return inRange(seconds + amount / NANOS_PER_SECOND, nanos + amount % NANOS_PER_SECOND);
    }

    /** Adds elapsed seconds, rounded to the nanosecond. */
    public JulianDate plusSeconds(double amount) {
        long whole = wholeSeconds(amount);
        return inRange(seconds + whole, nanos + Math.round((amount - whole) * 1e9));
    }

    public JulianDate plusMinutes(double amount) {
        return plusSeconds(amount * 60);
    }

    public JulianDate plusHours(double amount) {
        return plusSeconds(amount * 3600);
    }

    /** Adds days of 86,400 seconds. For calendar days, see {@link GregorianDate#plusDays}. */
    public JulianDate plusDays(double amount) {
        return plusSeconds(amount * SECONDS_PER_DAY);
    }

    private static long wholeSeconds(double amount) {
        if (!(Math.abs(amount) < 1e13)) {
            throw new DateTimeException(amount + " seconds lead outside the years 0 to 9999");
        }
        return (long) Math.floor(amount);
    }

    /** Negative if {@code end} is earlier. */
    public Duration until(JulianDate end) {
        return Duration.ofSeconds(end.seconds - seconds, (long) end.nanos - nanos);
    }

    /** Elapsed seconds, in which leap seconds count. Negative if {@code end} is earlier. */
    public double secondsUntil(JulianDate end) {
        long whole = end.seconds - seconds;
        long fraction = (long) end.nanos - nanos;
        // One division is exact to the last digit, where the count of nanoseconds fits a double.
        return Math.abs(whole) < 9_000_000 ? (whole * NANOS_PER_SECOND + fraction) / 1e9 : whole + fraction / 1e9;
    }

    /** In days of 86,400 seconds. Negative if {@code end} is earlier. */
    public double daysUntil(JulianDate end) {
        return secondsUntil(end) / SECONDS_PER_DAY;
    }

    public boolean isBefore(JulianDate other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(JulianDate other) {
        return compareTo(other) > 0;
    }

    /** Whether the two are no further apart than {@code epsilon}. */
    public boolean isCloseTo(JulianDate other, Duration epsilon) {
        return until(other).abs().compareTo(epsilon) <= 0;
    }

    @Override
    public int compareTo(JulianDate other) {
        return seconds != other.seconds ? Long.compare(seconds, other.seconds) : Integer.compare(nanos, other.nanos);
    }

    /** The nearest instant that can be written with this many digits, 0 to 9, of a second. Halves round up. */
    JulianDate rounded(int digits) {
        if (digits < 0 || digits > 9) {
            throw new IllegalArgumentException("digits must be from 0 to 9, not " + digits);
        }
        long unit = (long) Math.pow(10, 9 - digits);
        return inRange(seconds, (nanos + unit / 2) / unit * unit);
    }

    /** ISO 8601 in UTC, rounded to a number of digits of a second. Digits past the ninth are zeros. */
    public String toIso8601(int digits) {
        return toIso8601(digits, ZoneOffset.UTC);
    }

    /** The shortest exact ISO 8601 at an offset of whole minutes. */
    public String toIso8601(ZoneOffset offset) {
        return Iso8601.format(toGregorianDate(), Iso8601.SHORTEST, offset, true);
    }

    /** ISO 8601 at an offset of whole minutes, rounded to a number of digits of a second. */
    public String toIso8601(int digits, ZoneOffset offset) {
        return Iso8601.format(rounded(Math.min(digits, 9)).toGregorianDate(), digits, offset, true);
    }

    /** The shortest exact ISO 8601 in UTC. */
    @Override
    public String toString() {
        return toIso8601(ZoneOffset.UTC);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JulianDate date && seconds == date.seconds && nanos == date.nanos;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(seconds) + nanos;
    }
}
