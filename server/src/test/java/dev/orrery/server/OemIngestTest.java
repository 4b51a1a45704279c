package dev.orrery.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.geo.Cartesian3;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OemIngestTest extends IngestFixture {
    private static final String HEADER = "CCSDS_OEM_VERS = 2.0\n";

    /** TAI was 37 s ahead of UTC, GPS 18 s and TT 69.184 s. TDB was 1.6 ms ahead of TT, which is 1.6 m here. */
    @ParameterizedTest
    @CsvSource({
        "UTC,12:00:00,12:00:10,5000",
        "TAI,12:00:37,12:00:47,5000",
        "GPS,12:00:18,12:00:28,5000",
        "TT,12:01:09.184,12:01:19.184,5000",
        "TDB,12:01:09.184,12:01:19.184,5001.55"
    })
    void timeSystemsNameTheSameInstant(String system, String start, String stop, double y) {
        ingest("", HEADER + SampleFiles.oemSegment("ITRF2014", system, start, stop));
        assertThat(position("Probe", "12:00:05").distanceTo(new Cartesian3(7e6, y, 0)))
                .isLessThan(0.1);
    }

    /**
     * The frame bias turns the x axis by 22 mas (IERS Conventions 2010). TEME's x axis lies at minus the Greenwich mean
     * sidereal time, here by the formula of IAU 1982.
     */
    @Test
    void inertialFramesAreToldApart() {
        for (String frame : List.of("GCRF", "ICRF", "EME2000", "TEME")) {
            ingest("entity=" + frame, HEADER + SampleFiles.oemSegment(frame, "UTC", "12:00:00", "12:00:10"));
        }
        Cartesian3 gcrf = position("GCRF", "12:00:00");
        assertThat(position("ICRF", "12:00:00")).isEqualTo(gcrf);
        assertThat(position("EME2000", "12:00:00").distanceTo(gcrf)).isCloseTo(0.75, within(0.01));
        double days = 8838;
        double siderealDegrees =
                (280.46061837 + 360.98564736629 * days + 0.000387933 * Math.pow(days / 36525, 2)) % 360;
        assertThat(position("TEME", "12:00:00").distanceTo(Cartesian3.ofDegrees(-siderealDegrees, 0, 7e6 - 6_378_137)))
                .isLessThan(5);
    }

    @Test
    void segmentsKeepTheirOwnSpansAndInterpolation() {
        String curved = SampleFiles.oemSegment("ITRF", "UTC", "12:00:00", "12:00:10")
                .replace("7000 0 0 0 1 0", "7000 0 0 0 1 0.8");
        ingest("", HEADER + curved + curved.replace("12:00:", "12:01:").replace("HERMITE", "LINEAR"));
        assertThat(position("Probe", "12:00:05").z()).isCloseTo(1000, within(1e-6));
        assertThat(hasPosition("Probe", "12:00:30")).isFalse();
        assertThat(position("Probe", "12:01:05").z()).isCloseTo(0, within(1e-6));
    }

    @Test
    void xmlFormIsReadToo() {
        ingest("", """
                <oem id="CCSDS_OEM_VERS" version="2.0"><body><segment><metadata><OBJECT_NAME>Probe</OBJECT_NAME>
                <CENTER_NAME>EARTH</CENTER_NAME><REF_FRAME>ITRF-97</REF_FRAME><TIME_SYSTEM>UTC</TIME_SYSTEM>
                <START_TIME>2024-03-13T12:00:00</START_TIME><STOP_TIME>2024-03-13T12:00:00</STOP_TIME></metadata>
                <data><stateVector><EPOCH>2024-03-13T12:00:00</EPOCH><X units="km">7000</X><Y>1</Y><Z>2</Z>
                <X_DOT>0</X_DOT><Y_DOT>1</Y_DOT><Z_DOT>0</Z_DOT></stateVector></data></segment></body></oem>
                """);
        assertThat(position("Probe", "12:00:00")).isEqualTo(new Cartesian3(7e6, 1000, 2000));
    }

    @ParameterizedTest
    @CsvSource({"Earth,Mars,the centre is 'MARS'", "EME2000,RTN,REF_FRAME is 'RTN'", "UTC,MET,TIME_SYSTEM is 'MET'"})
    void whatCannotBeConvertedIsRefused(String good, String bad, String detail) {
        assertThat(refusal("", SampleFiles.OEM.replace(good, bad))).contains("line 13", detail);
    }
}
