package dev.orrery.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GpxIngestTest extends IngestFixture {
    @Test
    void segmentsAreJoinedWithinAndLeaveAGapBetween() {
        assertThat(ingest("", SampleFiles.GPX).warnings())
                .containsExactly("line 11 was skipped: the track point has no time");
        assertAt("Walk", "12:00:05", 8, 47.001, 448);
        assertThat(hasPosition("Walk", "12:00:30")).isFalse();
        assertAt("Walk", "12:01:00", 9, 48, 5);
        assertThat(value("Walk", "12:00:00", "properties.hr")).isEqualTo("120");
    }

    @Test
    void waypointStandsStillForAllTime() {
        ingest("entity=me", SampleFiles.GPX);
        assertAt("Hut & well", "1999-01-01T00:00Z", 8, 47, 900);
        assertThat(hasPosition("me", "12:00:05")).isTrue();
    }

    @Test
    void secondFileAddsToATrackOfTheSameName() {
        ingest("", SampleFiles.GPX);
        ingest("", SampleFiles.GPX.replace("03-13", "03-14"));
        assertAt("Walk", "12:00:05", 8, 47.001, 448);
        assertAt("Walk", "2024-03-14T12:00:05Z", 8, 47.001, 448);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            <!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>                 @ DTD
            <gpx><rte><rtept lat="1" lon="2"/></rte></gpx>                 @ route
            <gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx> @ has no time
            <gpx><trk>                                                     @ line 1: the XML is cut off
            """)
    void unusableFileIsRefusedWithTheCause(String file, String detail) {
        assertThat(refusal("", file)).contains(detail);
    }
}
