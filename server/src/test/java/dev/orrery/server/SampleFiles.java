package dev.orrery.server;

import java.util.HexFormat;

/** Small files of each format, and what is needed to write more. */
final class SampleFiles {
    static final String NOON = "2024-03-13T12:00:00Z";
    static final long UNIX_NOON = 1_710_331_200;

    static final String CSV = """
            id,time,lon,lat,alt (ft),speed,name,note
            007,2024-03-13T12:00:00Z,8.25,47.5,1000,12.5,Alpha,"first, of all"
            007,13/03/2024 12:00:10,8.251,47.501,1010,13.5,Alpha,second
            b,1710331200,-70.5,-33.25,,3,Bravo,
            """;
    static final String JSONL = """
            {"id":"a","ts":1710331200000,"gps":{"lat":47.5,"lon":8.25,"alt":400},"ok":true,"tags":["x",{"y":1}]}
            {"id":"a","ts":1710331210000,"gps":{"lat":47.501,"lon":8.251,"alt":null},"fuel":0.5}
            """;
    static final String GPX = """
            <?xml version="1.0" encoding="UTF-8"?>
            <gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
            <wpt lat="47" lon="8"><ele>900</ele><name>Hut &amp; well</name></wpt>
            <trk><name>Walk</name>
            <trkseg>
            <trkpt lat="47" lon="8"><ele>400</ele><geoidheight>48</geoidheight><time>2024-03-13T12:00:00Z</time>
            <extensions><x:Data><x:hr>120</x:hr></x:Data></extensions></trkpt>
            <trkpt lat="47.002" lon="8"><ele>448</ele><time>2024-03-13T13:00:10+01:00</time></trkpt>
            </trkseg><trkseg>
            <trkpt lat="48" lon="9"><ele>5</ele><time>2024-03-13T12:01:00Z</time></trkpt>
            <trkpt lat="48" lon="9"/>
            </trkseg></trk></gpx>
            """;
    static final String NMEA = sentence("$GNGGA,235959.50,4730.0000,N,00815.0000,W,1,08,0.9,400.0,M,48.0,M,,")
            + sentence("$GPGSV,1,1,00")
            + sentence("$GNGGA,000000.50,4730.0600,N,00815.0000,W,1,08,0.9,402.0,M,48.0,M,,")
            + sentence("$GPRMC,000000.50,A,4730.0600,N,00815.0000,W,5.5,90.0,140324,,,A")
            + sentence("$IIGLL,3315.0000,S,07030.0000,E,000001.50,A,A")
            + sentence("$GPZDA,000002.00,14,03,2024,00,00");
    static final String AIS = "\\c:" + UNIX_NOON + "\\" + classA(211_000_001, 8.25, 47.5, 511)
            + sentence("$PGHP,1,2024,3,13,12,0,0,0,219,,1,1,00")
            + voyage(211_000_001, "SEA OTTER");
    static final String SBS = """
            MSG,1,1,1,4B1A2c,1,2024/03/13,11:59:58.000,2024/03/13,12:05:00.000,SWR12   ,,,,,,,,,,,
            MSG,4,1,1,4B1A2c,1,2024/03/13,11:59:59.000,2024/03/13,12:05:00.000,,,420.5,90.0,,,-64,,,,,
            MSG,3,1,1,4B1A2c,1,2024/03/13,12:00:00.000,2024/03/13,12:05:00.000,,10000,,,47.5,8.25,,0271,0,0,0,0
            MSG,4,1,1,ABCDEF,1,2024/03/13,12:00:00.000,2024/03/13,12:05:00.000,,,300,10,,,0,,,,,
            STA,,1,1,4B1A2c,1,2024/03/13,12:00:01.000,2024/03/13,12:00:01.000,RM
            """;
    static final String OEM = "CCSDS_OEM_VERS = 2.0\nCOMMENT two states\n"
            + oemSegment("EME2000", "UTC", "12:00:00", "12:00:10")
            + "COVARIANCE_START\nEPOCH = 2024-03-13T12:00:00\n1.0\nCOVARIANCE_STOP\n";

    private SampleFiles() {}

    /** A straight line at 1 km a second, for the ten seconds between the two times of day. */
    static String oemSegment(String frame, String timeSystem, String start, String stop) {
        return String.join(
                "\n",
                "META_START\nOBJECT_NAME = Probe\nOBJECT_ID = 2024-001A\nCENTER_NAME = Earth",
                "REF_FRAME = " + frame,
                "TIME_SYSTEM = " + timeSystem,
                "START_TIME = 2024-03-13T" + start,
                "STOP_TIME = 2024-073T" + stop,
                "INTERPOLATION = HERMITE\nINTERPOLATION_DEGREE = 3\nMETA_STOP",
                "2024-03-13T" + start + " 7000 0 0 0 1 0",
                "2024-03-13T" + stop + " 7.0e3 10 0 0 1 0 0 0 0\n");
    }

    /** With its checksum and line end. */
    static String sentence(String text) {
        return text + "*"
                + HexFormat.of().withUpperCase().toHexDigits((byte)
                        text.chars().skip(1).reduce(0, (a, b) -> a ^ b)) + "\r\n";
    }

    /** An AIS message, field by field. */
    static final class Bits {
        private final StringBuilder bits = new StringBuilder();

        Bits(int type, int mmsi) {
            put(type, 6).put(0, 2).put(mmsi, 30);
        }

        Bits put(long value, int width) {
            for (int bit = width - 1; bit >= 0; bit--) {
                bits.append((value >> bit) & 1);
            }
            return this;
        }

        Bits text(String text, int characters) {
            (text + "@".repeat(characters - text.length())).chars().forEach(next -> put(next & 63, 6));
            return this;
        }

        /** 12.3 knots on a course of 45.6 degrees. */
        Bits motion(double longitude, double latitude, int heading) {
            return put(123, 10)
                    .put(0, 1)
                    .put(Math.round(longitude * 600_000), 28)
                    .put(Math.round(latitude * 600_000), 27)
                    .put(456, 12)
                    .put(heading, 9)
                    .put(60, 6);
        }

        /** 100 m by 20 m. */
        Bits size() {
            return put(70, 9).put(30, 9).put(8, 6).put(12, 6);
        }

        String sentences() {
            int fill = Math.floorMod(-bits.length(), 6);
            put(0, fill);
            StringBuilder payload = new StringBuilder();
            for (int at = 0; at < bits.length(); at += 6) {
                int six = Integer.parseInt(bits.substring(at, at + 6), 2);
                payload.append((char) (six + (six < 40 ? 48 : 56)));
            }
            return payload.length() <= 60
                    ? sentence("!AIVDM,1,1,,A," + payload + "," + fill)
                    : sentence("!AIVDM,2,1,3,B," + payload.substring(0, 60) + ",0")
                            + sentence("!AIVDM,2,2,3,B," + payload.substring(60) + "," + fill);
        }
    }

    static String classA(int mmsi, double longitude, double latitude, int heading) {
        return new Bits(1, mmsi)
                .put(5, 4)
                .put(0, 8)
                .motion(longitude, latitude, heading)
                .put(0, 25)
                .sentences();
    }

    static String voyage(int mmsi, String name) {
        return new Bits(5, mmsi)
                .put(0, 2)
                .put(9_000_001, 30)
                .text("DABC", 7)
                .text(name, 20)
                .put(70, 8)
                .size()
                .put(0, 24)
                .put(65, 8)
                .text("KIEL", 20)
                .put(0, 2)
                .sentences();
    }
}
