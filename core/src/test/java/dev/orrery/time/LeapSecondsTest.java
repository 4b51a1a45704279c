package dev.orrery.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LeapSecondsTest {
    private static final String KNOWN = LeapSeconds.builtIn().entries().stream()
            .map(entry -> line(entry.from(), entry.taiMinusUtc()))
            .collect(Collectors.joining("", "#\tA comment\n#$\t3960835200\n#@\t3991593600\n", ""));

    private static String line(LocalDate from, int offset) {
        return (from.toEpochDay() * 86_400 + 2_208_988_800L) + "\t" + offset + "\t# " + from + "\n";
    }

    @AfterEach
    void restore() {
        LeapSeconds.install(LeapSeconds.builtIn());
    }

    @Test
    void builtInTableHasTheChecksumThatTheIersPublished() {
        assertThat(LeapSeconds.parse(KNOWN + "#h\t49db2447 571e5e1b 2f002a53 9c8da8e4 39b8e49e\n")
                        .entries())
                .isEqualTo(LeapSeconds.builtIn().entries());
    }

    @Test
    void announcedLeapSecondNeedsNoRelease() {
        LeapSeconds.install(LeapSeconds.parse(KNOWN + line(LocalDate.of(2031, 7, 1), 38)));
        assertThat(JulianDate.parse("2031-06-30T23:59:59Z").plusSeconds(1)).hasToString("2031-06-30T23:59:60Z");
        assertThat(JulianDate.parse("2032").taiMinusUtc()).isEqualTo(38);
        assertThat(JulianDate.parse(JulianDate.MAXIMUM.toString())).isEqualTo(JulianDate.MAXIMUM);
    }

    @Test
    void negativeLeapSecondLeavesASecondOut() {
        LeapSeconds.install(LeapSeconds.parse(KNOWN + line(LocalDate.of(2031, 7, 1), 36)));
        assertThat(JulianDate.parse("2031-06-30T23:59:58Z").plusSeconds(1)).hasToString("2031-07-01T00:00:00Z");
        assertThatThrownBy(() -> JulianDate.parse("2031-06-30T23:59:59Z")).hasMessageContaining("negative leap second");
    }

    @Test
    void damagedFilesAreRefused() {
        assertThatThrownBy(() -> LeapSeconds.parse(KNOWN + "#h\t1 2 3 4 5")).hasMessageContaining("checksum");
        assertThatThrownBy(() -> LeapSeconds.parse(KNOWN.substring(0, KNOWN.indexOf("3692217600"))))
                .hasMessageContaining("2017-01-01");
        assertThatThrownBy(() -> LeapSeconds.parse("# fine\n<html>")).hasMessageContaining("line 2");
    }
}
