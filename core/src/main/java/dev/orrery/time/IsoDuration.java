package dev.orrery.time;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An ISO 8601 duration. It moves the calendar and the clock's face, so {@code PT1H} keeps to whole hours of UTC. */
record IsoDuration(long months, Duration rest) {
    private static final String AMOUNT = "(?:(\\d{1,9}(?:[.,]\\d{1,18})?)%s)?";
    private static final Pattern FORM =
            Pattern.compile("P(?=.)(?:(\\d{1,9})Y)?(?:(\\d{1,9})M)?" + AMOUNT.formatted("W") + AMOUNT.formatted("D")
                    + "(?:T(?=.)" + AMOUNT.formatted("H") + AMOUNT.formatted("M") + AMOUNT.formatted("S") + ")?");
    private static final long[] SECONDS_IN_UNIT = {604_800, 86_400, 3600, 60, 1};

    static IsoDuration parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new DateTimeParseException(
                    Iso8601.quote(text) + " is not an ISO 8601 duration such as P1DT12H", text, 0);
        }
        BigDecimal seconds = BigDecimal.ZERO;
        for (int i = 0; i < SECONDS_IN_UNIT.length; i++) {
            seconds = seconds.add(amount(parts, i + 3).multiply(BigDecimal.valueOf(SECONDS_IN_UNIT[i])));
        }
        long nanos = seconds.remainder(BigDecimal.ONE)
                .movePointRight(9)
                .setScale(0, RoundingMode.HALF_UP)
                .longValue();
        return new IsoDuration(
                amount(parts, 1).longValue() * 12 + amount(parts, 2).longValue(),
                Duration.ofSeconds(seconds.longValue(), nanos));
    }

    private static BigDecimal amount(Matcher parts, int group) {
        return new BigDecimal(requireNonNullElse(parts.group(group), "0").replace(',', '.'));
    }

    boolean isZero() {
        return months == 0 && rest.isZero();
    }

    JulianDate after(JulianDate start) {
        return after(start, 0, 1);
    }

    /** From a time as it is written, since its months are those of the calendar at its offset. */
    JulianDate after(String start, long times) {
        return after(JulianDate.parse(start), Iso8601.offsetSecondsOf(start), times);
    }

    /** Counting every step from the same start keeps the 31st from drifting to the 28th. Ends at the range's bounds. */
    JulianDate after(JulianDate start, int offsetSeconds, long times) {
        if (times == 0 || isZero()) {
            return start;
        }
        try {
            if (months == 0 && start.isLeapSecond()) {
                // The clock's face would start from second 59, and a short duration would end before it began.
                return start.plus(rest.multipliedBy(times));
            }
            LocalDateTime from = start.toGregorianDate().toLocalDateTime().plusSeconds(offsetSeconds);
            return JulianDate.of(from.plusMonths(months * times)
                    .plus(rest.multipliedBy(times))
                    .minusSeconds(offsetSeconds)
                    .toInstant(ZoneOffset.UTC));
        } catch (DateTimeException | ArithmeticException beyond) {
            return times < 0 ? JulianDate.MINIMUM : JulianDate.MAXIMUM;
        }
    }
}
