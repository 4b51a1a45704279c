package dev.orrery.server.internal.source.sbs;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.Decimals;
import dev.orrery.server.internal.source.input.LengthUnit;
import dev.orrery.server.internal.source.input.LineReader;
import dev.orrery.server.internal.source.input.Lines;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.input.Timestamp;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the messages of port 30003. Each carries only a few of an aircraft's values, and they are joined by its ICAO
 * address. Speeds stay in knots and vertical rates in feet a minute.
 */
public final class SbsReader implements LineReader {
    private static final int ADDRESS = 4;
    private static final int DATE_GENERATED = 6;
    private static final int DATE_LOGGED = 8;
    private static final int CALLSIGN = 10;
    private static final int ALTITUDE = 11;
    private static final int GROUND_SPEED = 12;
    private static final int TRACK = 13;
    private static final int LATITUDE = 14;
    private static final int LONGITUDE = 15;
    private static final int VERTICAL_RATE = 16;
    private static final int SQUAWK = 17;
    private static final int ON_GROUND = 21;
    /** A tilde marks an address that ICAO did not assign. */
    private static final Pattern ICAO_ADDRESS = Pattern.compile("~?\\p{XDigit}{6}");

    private static final Duration LEAST_ZONE_ERROR = Duration.ofMinutes(20);

    private final Reading reading;
    private final TrackWriter tracks;
    private final LengthUnit altitudeUnit;

    public SbsReader(Reading reading, TrackWriter tracks) {
        this.reading = reading;
        this.tracks = tracks;
        this.altitudeUnit =
                reading.options().get("altitudeUnit").flatMap(LengthUnit::of).orElse(LengthUnit.FT);
        tracks.holdNumbers();
    }

    public static void read(Content content, Reading reading) throws IOException {
        TrackWriter tracks = new TrackWriter(reading);
        SbsReader reader = new SbsReader(reading, tracks);
        reading.warnings()
                .add("altitudes are in " + reader.altitudeUnit + " (option altitudeUnit), and times in "
                        + reading.options().zone().getId().replaceFirst("^Z$", "UTC")
                        + " (option timeZone); many receivers write local time");
        Lines.read(content, reading, reader);
        if (tracks.positionCount() == 0) {
            throw reading.nothingUsable("no SBS message has a usable position and time");
        }
        tracks.finish();
    }

    @Override
    public void read(String line) {
        List<String> fields = Arrays.stream(line.replace("\"", "").split(",", -1))
                .map(String::strip)
                .toList();
        switch (fields.get(0)) {
            case "MSG", "MLAT" -> readTransmission(fields);
            case "ID", "SEL" -> {
                requireFields(fields, CALLSIGN + 1);
                setCallsign(address(fields), time(fields), fields);
            }
            case "AIR", "STA", "CLK" -> {}
            default -> throw new BadRow(Text.quote(line) + " is not an SBS message");
        }
    }

    private void readTransmission(List<String> fields) {
        // Some writers leave off the flags at the end, but a line that stops sooner was cut.
        requireFields(fields, SQUAWK + 1);
        String id = address(fields);
        long time = time(fields);
        double speed = Decimals.optional(fields.get(GROUND_SPEED), "ground speed");
        double track = Decimals.optional(fields.get(TRACK), "track");
        double climb = Decimals.optional(fields.get(VERTICAL_RATE), "vertical rate");
        if (!fields.get(LATITUDE).isEmpty() || !fields.get(LONGITUDE).isEmpty()) {
            readPosition(id, time, fields);
        }
        setCallsign(id, time, fields);
        tracks.number(id, "speed", time, speed);
        tracks.number(id, "track", time, track);
        tracks.number(id, "verticalRate", time, climb);
        tracks.text(id, "squawk", time, fields.get(SQUAWK));
        if (fields.size() > ON_GROUND && !fields.get(ON_GROUND).isEmpty()) {
            tracks.text(id, "onGround", time, !fields.get(ON_GROUND).equals("0"));
        }
    }

    private void readPosition(String id, long time, List<String> fields) {
        double latitude = Decimals.require(fields.get(LATITUDE), "latitude");
        double longitude = Decimals.require(fields.get(LONGITUDE), "longitude");
        // dump1090 puts an H after an altitude that comes from satellite navigation.
        String altitude = fields.get(ALTITUDE).replace("H", "");
        if (latitude == 0 && longitude == 0) {
            reading.noPosition();
        } else {
            tracks.position(
                    id, time, longitude, latitude, altitudeUnit.toMetres(Decimals.optional(altitude, "altitude")));
        }
    }

    private void setCallsign(String id, long time, List<String> fields) {
        String callsign = fields.get(CALLSIGN).replace('@', ' ').strip();
        tracks.text(id, "callsign", time, callsign);
        tracks.label(id, time, callsign);
    }

    private static void requireFields(List<String> fields, int least) {
        if (fields.size() < least) {
            throw new BadRow("it is cut off after " + fields.size() + " fields");
        }
    }

    private static String address(List<String> fields) {
        if (!ICAO_ADDRESS.matcher(fields.get(ADDRESS)).matches()) {
            throw new BadRow(Text.quote(fields.get(ADDRESS)) + " is not an ICAO address");
        }
        return fields.get(ADDRESS);
    }

    private long time(List<String> fields) {
        int date = fields.get(DATE_GENERATED).isEmpty() ? DATE_LOGGED : DATE_GENERATED;
        if (fields.get(date).isEmpty() || fields.get(date + 1).isEmpty()) {
            if (reading.isLive()) {
                return Timestamp.taiNanos(reading.arrival());
            }
            throw new BadRow("it has no time; only a live feed can give a message its time of arrival");
        }
        long time = Timestamp.taiNanos(
                fields.get(date) + " " + fields.get(date + 1), reading.options().zone());
        if (reading.isLive()
                && Math.abs(time / 2 - Timestamp.taiNanos(reading.arrival()) / 2) > LEAST_ZONE_ERROR.toNanos() / 2) {
            reading.warnings()
                    .add(
                            "messages are dated far from their arrival; if the receiver writes local time, set the option timeZone");
        }
        return time;
    }
}
