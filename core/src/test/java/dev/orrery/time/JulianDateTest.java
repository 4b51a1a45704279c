package dev.orrery.time;

import static dev.orrery.time.JulianDate.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.testing.ReferenceCases;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JulianDateTest {
    @Test
    void agreesWithTheReferenceTimesToAMicrosecond() {
        assertThat(ReferenceCases.read("time")).hasSize(308).allSatisfy(row -> {
            JulianDate date = parse(row.get("text").asText());
            assertThat(date.dayNumber(TimeStandard.TAI))
                    .isEqualTo(row.get("taiDayNumber").asInt());
            assertThat(date.secondsOfDay(TimeStandard.TAI))
                    .isCloseTo(row.get("taiSecondsOfDay").asDouble(), within(1e-6));
            assertThat(date.taiMinusUtc()).isEqualTo(row.get("taiMinusUtc").asInt());
            assertThat(date.toIso8601(6)).isEqualTo(row.get("utc").asText());
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2009-W01-1T12:00Z                 | 2008-12-29T12:00:00Z
            2009W537                          | 2010-01-03T00:00:00Z
            2020-W10                          | 2020-03-02T00:00:00Z
            2024366T0130+0130                 | 2024-12-31T00:00:00Z
            2016-12-31T23:59:59.9999999996Z   | 2016-12-31T23:59:60Z
            2017-01-01T05:29:60,25+05:30      | 2016-12-31T23:59:60.25Z
            2016-12-31T24:00                  | 2017-01-01T00:00:00Z
            2020-01-01t00:00:00.000000001z    | 2020-01-01T00:00:00.000000001Z
            0000-01-01                        | 0000-01-01T00:00:00Z
            9999-12-31T24:00:00Z              | 9999-12-31T24:00:00Z
            """)
    void readsEveryForm(String text, String shortest) {
        assertThat(parse(text)).hasToString(shortest);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "20",
                "202401",
                "2023-02-29",
                "2024-13",
                "2023-366",
                "2021-W53-1",
                "2021-W01-8",
                "2024-01T10",
                "2024-01-01T",
                "2024-01-01T25",
                "2024-01-01T24:00:01",
                "2024-01-01T24:00:00.5",
                "2024-01-01T10:60",
                "2015-12-31T23:59:60Z",
                "2016-12-31T23:59:60+01",
                "2016-12-31T23:59:61Z",
                "2024-01-01T10.5:30",
                "2024-01-01T10:00:00.Z",
                "2024-01-01T10:00+1",
                "2024-01-01T10:00+24:00",
                "2024-01-01T10:00Zx",
                "0000-01-01T00:00+01",
                "9999-12-31T23:30-01",
                "２０２４"
            })
    void refusesWhatIsNotATimeAndQuotesIt(String text) {
        assertThatThrownBy(() -> parse(text))
                .isInstanceOf(DateTimeParseException.class)
                .hasMessageStartingWith("'" + text + "' is not");
    }

    @Property(seed = "2")
    void everythingPrintedParsesBack(
            @ForAll @LongRange(max = 315_569_520_026L) long second,
            @ForAll @IntRange(max = 999_999_999) int nano,
            @ForAll @IntRange(min = -18 * 60, max = 18 * 60) int offsetMinutes,
            @ForAll boolean nearLeapSecond) {
        JulianDate date = nearLeapSecond
                ? parse("2016-12-31T23:59:58Z").plus(Duration.ofSeconds(second % 5, nano))
                : JulianDate.MINIMUM.plus(Duration.ofSeconds(second, nano));
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(offsetMinutes * 60);
        assertThat(List.of(
                        date.toString(),
                        date.toIso8601(offset),
                        date.toIso8601(12, offset),
                        date.toGregorianDate().toBasicIso8601()))
                .allSatisfy(text -> assertThat(parse(text)).isEqualTo(date));
        assertThat(parse(date.toIso8601(3)).isCloseTo(date, Duration.ofNanos(500_000)))
                .isTrue();
    }

    @Property(seed = "3")
    void taiNanosRoundTrip(@ForAll long nanos) {
        assertThat(JulianDate.ofTaiNanos(nanos).toTaiNanos()).isEqualTo(nanos);
    }

    @Test
    void standardsLabelOneInstantDifferently() {
        JulianDate j2000 = parse("2000-01-01T11:58:55.816Z");
        assertThat(j2000.totalDays(TimeStandard.TT)).isEqualTo(2451545.0);
        assertThat(j2000.toTaiNanos()).isEqualTo(-32_184_000_000L);
        assertThat(parse("1980-01-06").toGregorianDate(TimeStandard.GPS)).isEqualTo(GregorianDate.of(1980, 1, 6));
        for (TimeStandard standard : TimeStandard.values()) {
            assertThat(JulianDate.of(j2000.dayNumber(standard), j2000.secondsOfDay(standard), standard))
                    .isEqualTo(j2000);
        }
    }

    @Test
    void differencesCountLeapSeconds() {
        JulianDate before = parse("2016-12-31");
        assertThat(before.secondsUntil(parse("2017-01-01"))).isEqualTo(86_401);
        assertThat(before.plusDays(1)).hasToString("2016-12-31T23:59:60Z");
        assertThat(before.plusHours(1.5).plusMinutes(-90)).isEqualTo(before);
        assertThat(before.plusDays(2).daysUntil(before)).isEqualTo(-2);
    }

    @Test
    void leapSecondBecomesTheInstantBeforeIt() {
        assertThat(parse("2016-12-31T23:59:60.5Z").toInstant()).isEqualTo(Instant.parse("2016-12-31T23:59:59.5Z"));
        assertThat(JulianDate.now(InstantSource.fixed(Instant.parse("2017-01-01T00:00:00Z"))))
                .isEqualTo(parse("2017"));
    }

    @Test
    void arithmeticStaysInsideTheRange() {
        assertThatThrownBy(() -> JulianDate.MAXIMUM.plusNanos(1)).isInstanceOf(DateTimeException.class);
        assertThatThrownBy(() -> JulianDate.MINIMUM.plusSeconds(Double.NaN)).isInstanceOf(DateTimeException.class);
        assertThat(parse("1600").toTaiNanos()).isEqualTo(Long.MIN_VALUE);
        assertThat(parse("2300").toTaiNanos()).isEqualTo(Long.MAX_VALUE);
    }
}
