package dev.orrery.server.internal.source.nmea;

import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.util.Set;

/**
 * Decodes one AIS message of type 1, 2, 3, 5, 18, 19 or 24, as ITU-R M.1371 lays them out. Bits are counted from zero.
 * Speeds stay in knots.
 */
final class AisMessage {
    private static final Set<Integer> TYPES = Set.of(1, 2, 3, 5, 18, 19, 24);
    private static final double UNITS_PER_DEGREE = 600_000;
    private static final int NO_SPEED = 1023;
    private static final int NO_STATUS = 15;
    /** The MMSI of a craft that belongs to a parent ship begins with this, and it gives the parent in place of its size. */
    private static final String AUXILIARY = "98";

    private final AisPayload bits;
    private final Reading reading;
    private final TrackWriter tracks;
    private final String id;
    private final long time;

    AisMessage(AisPayload bits, long time, Reading reading, TrackWriter tracks) {
        bits.require(40);
        this.bits = bits;
        this.reading = reading;
        this.tracks = tracks;
        this.id = Integer.toString(bits.unsigned(8, 30));
        this.time = time;
    }

    static boolean isOfUse(AisPayload bits) {
        bits.require(6);
        return TYPES.contains(bits.unsigned(0, 6));
    }

    void write() {
        if (id.equals("0")) {
            throw new BadRow("its MMSI is 0, which names no vessel");
        }
        switch (bits.unsigned(0, 6)) {
            case 5 -> writeVoyage();
            case 18 -> writeMotion(46);
            case 19 -> {
                bits.require(301);
                writeMotion(46);
                tracks.label(id, time, bits.text(143, 20));
                writeCode("shipType", bits.unsigned(263, 8));
                writeSize(271);
            }
            case 24 -> writeStaticPart();
            default -> {
                writeMotion(50);
                if (bits.unsigned(38, 4) != NO_STATUS) {
                    tracks.text(id, "status", time, (double) bits.unsigned(38, 4));
                }
            }
        }
    }

    /** Classes A and B have the same fields in the same order, from the speed on. */
    private void writeMotion(int start) {
        bits.require(start + 87);
        double longitude = bits.signed(start + 11, 28) / UNITS_PER_DEGREE;
        double latitude = bits.signed(start + 39, 27) / UNITS_PER_DEGREE;
        if (longitude == 181 || latitude == 91 || (longitude == 0 && latitude == 0)) {
            reading.noPosition();
            return;
        }
        if (Math.abs(longitude) > 180) {
            throw new BadRow("the longitude " + longitude + " is outside -180 to 180");
        }
        tracks.position(id, time, longitude, latitude, 0);
        int speed = bits.unsigned(start, 10);
        int course = bits.unsigned(start + 66, 12);
        int heading = bits.unsigned(start + 78, 9);
        tracks.number(id, "speed", time, speed == NO_SPEED ? Double.NaN : speed / 10.0);
        tracks.number(id, "course", time, course >= 3600 ? Double.NaN : course / 10.0);
        tracks.number(id, "heading", time, heading >= 360 ? Double.NaN : heading);
    }

    private void writeVoyage() {
        bits.require(302);
        writeCode("imo", bits.unsigned(40, 30));
        tracks.text(id, "callsign", time, bits.text(70, 7));
        tracks.label(id, time, bits.text(112, 20));
        writeCode("shipType", bits.unsigned(232, 8));
        writeSize(240);
        writeCode("draught", bits.unsigned(294, 8) / 10.0);
        tracks.text(id, "destination", time, bits.text(302, 20));
    }

    private void writeStaticPart() {
        int part = bits.unsigned(38, 2);
        if (part == 0) {
            tracks.label(id, time, bits.text(40, 20));
        } else if (part == 1) {
            bits.require(162);
            writeCode("shipType", bits.unsigned(40, 8));
            tracks.text(id, "callsign", time, bits.text(90, 7));
            if (!(id.length() == 9 && id.startsWith(AUXILIARY))) {
                writeSize(132);
            }
        }
    }

    /** The distances in metres from the antenna to bow, stern, port and starboard. */
    private void writeSize(int start) {
        writeCode("length", bits.unsigned(start, 9) + bits.unsigned(start + 9, 9));
        writeCode("beam", bits.unsigned(start + 18, 6) + bits.unsigned(start + 24, 6));
    }

    /** A number that changes in steps, and for which zero means not available. */
    private void writeCode(String name, double value) {
        if (value != 0) {
            tracks.text(id, name, time, value);
        }
    }
}
