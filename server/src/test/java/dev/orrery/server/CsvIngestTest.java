package dev.orrery.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.orrery.server.TestServer.Reply;
import java.nio.charset.Charset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvIngestTest {
    private final TestServer server = new TestServer();

    @AfterEach
    void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            ''                        @ MMSI,BaseDateTime,LAT,LON,Altitude~7,2024-03-13T12:00:00,47.5,8.25,304.8
            ''                        @ \uFEFFExport of tracks~~id;time;Longitude (deg);Latitude (deg);alt [ft]~7;2024-03-13 13:00+01;8,25;47,5;1000~;;;;
            ''                        @ # vehicle_id|utc_usec|timestamp|gps_lat|gps_lon|height_m~7|1710331200000000|55|47.5|8.25|304.8
            ''                        @ id,date,lng,lat,ele,note~7,13/03/2024 12:00,8.25,47.5,304.8,"two~lines"
            ''                        @ id,time,lon,lat,alt~7,3/13/2024 12:00:00 PM,8.25,47.5,304.8
            timeZone=America/New_York @ id,time,lon,lat,alt~7,2024-03-13 08:00,8.25,47.5,304.8
            entity=7&altitudeUnit=ft&timeColumn=when&longitudeColumn=X&latitudeColumn=Y @ when,x,y,alt~1710331200.0,8.25,47.5,1000
            """)
    void waysOfSavingOneRowReadAlike(String options, String table) {
        Reply reply = server.post("d/ingest?" + options, table.replace("~", "\r\n"));
        assertThat(reply.json().path("samples").asInt()).as(reply.text()).isEqualTo(1);
        JsonNode entity = server.entities("d", "2024-03-13T12:00Z").get(0);
        assertThat(entity.get("id").asText()).isEqualTo("7");
        StateAssertions.assertClose(entity.get("cartographic"), TestServer.parse("[8.25,47.5,304.8]"), 1e-9, "place");
    }

    @Test
    void badRowsAreSkippedCountedAndNamed() {
        Reply reply = server.post("d/ingest", """
                id,time,lon,lat
                a,2024-01-01T00:00:00Z,0,0
                a,2024-01-01T00:00:01Z,0,200
                a,yesterday,0,0

                a,2024-01-01T00:00:03Z,NaN,0
                a,"2024-01-01T00:00:04Z,0,0
                a,2024-01-01T00:00:05Z,0
                a,2024-01-01T00:00:10Z,90,0
                """);
        assertThat(reply.json().get("samples").asInt()).isEqualTo(2);
        assertThat(reply.json().get("skipped").asInt()).isEqualTo(5);
        assertThat(reply.warnings())
                .contains(
                        "line 3 was skipped: the latitude 200 is outside -90 to 90",
                        "line 4 was skipped: 'yesterday' is not a date and time",
                        "line 6 was skipped: the longitude 'NaN' is not a number",
                        "line 7 was skipped: its quotes do not match",
                        "line 8 was skipped: it has 3 cells where the header has 4 columns");
    }

    @Test
    void trackFollowsTheSurfaceAndCanBeSeen() {
        server.post(
                "d/ingest",
                "id,time,lon,lat,name\na,2024-01-01T00:00:00Z,0,0,Göta\na,2024-01-01T00:00:10Z,90,0,Göta"
                        .getBytes(Charset.forName("windows-1252")));
        JsonNode entity = server.entities("d", "2024-01-01T00:00:05Z").get(0);
        StateAssertions.assertClose(entity.get("cartographic"), TestServer.parse("[45,0,0]"), 1e-6, "place");
        assertThat(entity.get("values").fieldNames()).toIterable().contains("point.pixelSize", "path.trailTime");
        assertThat(entity.get("values").get("name").asText()).isEqualTo("Göta");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            ''               @ id,time,lon,lat~a,01/02/2024 10:00,0,0 @ dateOrder
            ''               @ time,lon,lat~2024-01-01T00:00,0,0      @ option entity
            ''               @ id,time,lon~a,2024-01-01T00:00,0       @ latitudeColumn
            ''               @ id,time,lon,lat~a,12,0,0               @ in line 2, '12' is not a date
            ''               @ id,time,lon,lat                        @ no rows
            ''               @ Dear reader                            @ neither CZML nor a table
            ''               @ <gpx/>                                 @ XML
            heightColumn=z   @ id,time,lon,lat~a,2024-01-01T00:00,0,0 @ no column 'z'
            altitudeunit=ft  @ id,time,lon,lat~a,2024-01-01T00:00,0,0 @ no option 'altitudeunit'
            maximumGap=soon  @ id,time,lon,lat~a,2024-01-01T00:00,0,0 @ number of seconds
            """)
    void unusableTableIsRefusedWithTheRemedy(String options, String table, String detail) {
        assertThat(server.post("d/ingest?" + options, table.replace('~', '\n')).detail())
                .contains(detail);
        assertThat(server.get("d").status()).isEqualTo(404);
    }
}
