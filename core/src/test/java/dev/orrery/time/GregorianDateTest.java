package dev.orrery.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GregorianDateTest {
    private static final GregorianDate LEAP = new GregorianDate(2016, 12, 31, 23, 59, 60, 500_000_000);

    @Test
    void knowsItsPlaceInTheWeekAndYear() {
        assertThat(LEAP.dayOfWeek()).isEqualTo(DayOfWeek.SATURDAY);
        assertThat(LEAP.dayOfYear()).isEqualTo(366);
        assertThat(LEAP.secondsOfMinute()).isEqualTo(60.5);
        assertThat(LEAP)
                .isGreaterThan(GregorianDate.parse("2016-12-31T23:59:59.9"))
                .isLessThan(GregorianDate.of(2017, 1, 1));
    }

    @Test
    void secondSixtyIsValidOnlyInALeapSecond() {
        assertThat(GregorianDate.isValid(2016, 12, 31, 23, 59, 60, 0)).isTrue();
        assertThat(GregorianDate.isValid(2017, 12, 31, 23, 59, 60, 0)).isFalse();
        assertThat(GregorianDate.isValid(1971, 12, 31, 23, 59, 60, 0)).isFalse();
        assertThat(GregorianDate.isValid(1900, 2, 29, 0, 0, 0, 0)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "2016-12-31T23:59:59.9996, 3, 2016-12-31T23:59:60Z",
        "2016-12-31T23:59:60.9996, 3, 2017-01-01T00:00:00Z",
        "2017-12-31T23:59:59.5, 0, 2018-01-01T00:00:00Z",
        "2024-02-28T23:59:59.96, 1, 2024-02-29T00:00:00Z",
        "2024-02-29T10:00:00.1234, 2, 2024-02-29T10:00:00.12Z"
    })
    void roundingRollsOver(String text, int digits, String rounded) {
        assertThat(GregorianDate.parse(text).roundSeconds(digits)).hasToString(rounded);
    }

    @Test
    void secondsAreElapsedTimeAndDaysAreTheCalendars() {
        assertThat(LEAP.plusSeconds(1)).hasToString("2017-01-01T00:00:00.5Z");
        assertThat(LEAP.plusDays(1)).hasToString("2017-01-01T23:59:59.5Z");
        assertThat(LEAP.plusYears(-8)).hasToString("2008-12-31T23:59:60.5Z");
        assertThat(GregorianDate.of(2024, 1, 31).plusMonths(1)).isEqualTo(GregorianDate.of(2024, 2, 29));
        assertThat(GregorianDate.of(2016, 12, 31).until(GregorianDate.of(2017, 1, 1)))
                .hasSeconds(86_401);
    }

    @Test
    void patternsWriteAndReadALeapSecond() {
        String pattern = "EEE d MMM yyyy HH:mm:ss.SSS";
        assertThat(LEAP.format(pattern)).isEqualTo("Sat 31 Dec 2016 23:59:60.500");
        assertThat(GregorianDate.parse(LEAP.format(pattern), pattern)).isEqualTo(LEAP);
        assertThat(GregorianDate.parse("2017/001 00:59:60.5 +01", "uuuu/DDD HH:mm:ss.S X"))
                .isEqualTo(LEAP);
        assertThat(LEAP.toBasicIso8601()).isEqualTo("20161231T235960.5Z");
    }

    @Test
    void patternsDoNotGuess() {
        assertThat(GregorianDate.parse("29.02.2024", "dd.MM.yyyy")).isEqualTo(GregorianDate.of(2024, 2, 29));
        assertThatThrownBy(() -> GregorianDate.parse("30.02.2024", "dd.MM.yyyy"))
                .isInstanceOf(DateTimeException.class);
        assertThatThrownBy(() -> GregorianDate.parse("2024-01-01 05:00", "yyyy-MM-dd hh:mm"))
                .hasMessageContaining("time of day");
    }
}
