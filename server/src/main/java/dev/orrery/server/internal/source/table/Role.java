package dev.orrery.server.internal.source.table;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** What a column can be, with the names that exports give it: the best first, in lower case, without punctuation. */
enum Role {
    ID(
            "idColumn",
            "mmsi icao24 icao icaoaddress icaohex hexident hex modes individuallocalidentifier animalid individualid"
                    + " entityid vehicleid vesselid shipid aircraftid droneid uavid deviceid assetid unitid trackerid"
                    + " taglocalidentifier tagid collarid birdid taxiid busid truckid carid satelliteid noradid"
                    + " flightid trackid trajectoryid trajid objectid imei vin imo registration tailnumber plate"
                    + " vehicleno vehiclenumber serialnumber entity vehicle vessel ship aircraft drone animal individual device tracker truck"
                    + " satellite tripid userid callsign id identifier uid uuid vehiclename devicename vesselname"
                    + " shipname flight name"),
    NAME("nameColumn", "vesselname shipname vehiclename devicename birdname animalname name label callsign flight"),
    TIME(
            "timeColumn",
            "timeposition positiontime postimestamp fixtime basedatetime datetimeutc timestamputc utctimestamp"
                    + " utcdatetime timeutc utctime utc isotime datetime dateandtime timestamp time gpstime unixtime"
                    + " epoch recordedat acquisitiontime timegmt gmt ts tst t when zeit zeitstempel uhrzeit heure hora"
                    + " dateutc date datum fecha day localtime timelocal timeboot timesinceboot elapsed createdat now"),
    LONGITUDE("longitudeColumn", "longitude lon lng long longitud längengrad länge lond"),
    LATITUDE("latitudeColumn", "latitude lat latitud breitengrad breite latd"),
    POSITION(
            "positionColumn",
            "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude position coordinates"
                    + " coords location geometry geom wkt point pos gps"),
    HEIGHT(
            "heightColumn",
            "heightaboveellipsoid ellipsoidheight ellipsoidalheight altellipsoid altitudeellipsoid hae geoaltitude"
                    + " altgeom gpsaltitude altitudeabovesealevel heightabovemsl altitudemsl altmsl heightmsl altamsl"
                    + " altitudeamsl altitude alt height baroaltitude altbaro elevation elev ele höhe altitud msl"
                    + " relativealt heightabovetakeoff heightaboveground heightagl altitudeagl altagl"),
    X("", "x xecef xeci"),
    Y("", "y yecef yeci"),
    Z("", "z zecef zeci"),
    FIX("", "fixtype fixquality gpsfix hasfix fix valid satellitesused satellites numsats nsats sats");

    /** A name with one of these in front is about something other than where the entity is, and when. */
    private static final Set<String> OTHER_THINGS = Set.of(
            ("ground terrain home origin destination dest target max min wave antenna arrival departure start end"
                            + " first eta accuracy error delta vel velocity acc accel gyro mag speed selected nav row"
                            + " event message msg record sensor battery gimbal pilot operator rc")
                    .split(" ", -1));
    /** These may follow a name without changing what it means. */
    private static final Set<String> QUALIFIERS = Set.of(
            "wgs84", "wgs", "84", "decimal", "dec", "gps", "value", "utc", "gmt", "iso", "unix", "epoch", "local");
    /** Too short or too common to be known by as the end of a longer name. */
    private static final Set<String> ONLY_ALONE =
            Set.of("name", "label", "t", "day", "flight", "gps", "point", "uid", "msl", "valid");

    final String option;
    private final String names;

    Role(String option, String names) {
        this.option = option;
        this.names = " " + names + " ";
    }

    /** The columns whose names fit, the best first. */
    List<Integer> candidates(List<Heading> header) {
        int[] ranks = header.stream().mapToInt(this::rank).toArray();
        return IntStream.range(0, ranks.length)
                .filter(column -> ranks[column] >= 0)
                .boxed()
                .sorted(Comparator.comparingInt(column -> ranks[column]))
                .toList();
    }

    boolean isWholeName(Heading heading) {
        return names.contains(" " + heading.from(0) + " ");
    }

    /**
     * Lower is better, and -1 does not fit. A whole name beats the end of one, as in {@code gps_lat}; but an id is
     * ranked by how specific it is, so that {@code ais_mmsi} beats {@code id}.
     */
    private int rank(Heading heading) {
        List<String> words = heading.words();
        for (int start = 0;
                start < words.size() && (start == 0 || !OTHER_THINGS.contains(words.get(start - 1)));
                start++) {
            for (int end = words.size(); end > start; end--) {
                String name = String.join("", words.subList(start, end));
                int place = names.indexOf(" " + name + " ");
                if (place >= 0 && (start == 0 || (!ONLY_ALONE.contains(name) && fitsAsEnding(name)))) {
                    return start == 0 ? 2 * place : this == ID ? 2 * place + 1 : 2 * (names.length() + place);
                }
                if (!QUALIFIERS.contains(words.get(end - 1))) {
                    break;
                }
            }
        }
        return -1;
    }

    /** {@code ais_mmsi} is an id, and {@code type_of_ship} is not. */
    private boolean fitsAsEnding(String name) {
        return this != ID
                || name.endsWith("id")
                || names.indexOf(" " + name + " ") < names.indexOf(" entity ")
                || name.equals("callsign");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
