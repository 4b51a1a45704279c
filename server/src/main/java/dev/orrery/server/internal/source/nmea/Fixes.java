package dev.orrery.server.internal.source.nmea;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Decimals;
import dev.orrery.server.internal.source.input.LengthUnit;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.input.Timestamp;
import dev.orrery.server.internal.source.track.TrackWriter;
import dev.orrery.time.JulianDate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Joins the GGA, RMC, GLL and ZDA sentences that have the same time of day into one fix. */
final class Fixes {
    private static final Pattern CLOCK = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d+)?)\\.?");
    private static final Pattern DATE = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)");

    /** What the sentences of one instant have said so far. NaN stands for what they have not. */
    private static final class Fix {
        final Timestamp clock;
        final Map<String, Double> numbers = new LinkedHashMap<>();

        @Nullable
        LocalDate date;

        double longitude = Double.NaN;
        double latitude = Double.NaN;
        double height = Double.NaN;
        boolean unwritten;

        Fix(Timestamp clock) {
            this.clock = clock;
        }
    }

    private final Reading reading;
    private final @Nullable TrackWriter tracks;
    private final String id;
    private final GpsCalendar calendar;
    private @Nullable Fix fix;
    private boolean anyFix;

    /** With no writer, it only keeps the time. */
    Fixes(Reading reading, @Nullable TrackWriter tracks, String id, GpsCalendar calendar) {
        this.reading = reading;
        this.tracks = tracks;
        this.id = id;
        this.calendar = calendar;
    }

    /** Sentences of other types are ignored. */
    void read(Sentence sentence) {
        switch (sentence.type()) {
            case "GGA" -> readFixData(sentence);
            case "RMC" -> readMinimumData(sentence);
            case "GLL" -> {
                sentence.requireFields(4);
                locate(
                        sentence,
                        5,
                        1,
                        !sentence.field(6).equals("V") && !sentence.field(7).equals("N"),
                        null);
            }
            case "ZDA" -> {
                sentence.requireFields(4);
                if (!sentence.field(1).isEmpty() && !sentence.field(4).isEmpty()) {
                    int year = sentence.integer(4, "year");
                    fixAt(
                            clock(sentence.field(1)),
                            date(year, sentence.integer(3, "month"), sentence.integer(2, "day")));
                }
            }
            default -> {}
        }
    }

    private void readFixData(Sentence gga) {
        gga.requireFields(10);
        // The altitude is above the geoid, and the separation is the geoid's height above the ellipsoid.
        double altitude = metres(gga, 9, "altitude");
        double separation = metres(gga, 11, "geoid separation");
        double satellites = Decimals.optional(gga.field(7), "number of satellites");
        double dilution = Decimals.optional(gga.field(8), "dilution of precision");
        Fix located = locate(gga, 1, 2, !gga.field(6).equals("0"), null);
        if (located != null) {
            located.height = altitude + (Double.isNaN(separation) ? 0 : separation);
            located.numbers.put("satellites", satellites);
            located.numbers.put("hdop", dilution);
            if (Double.isNaN(separation) && !Double.isNaN(altitude)) {
                reading.warnings().add("some fixes give no geoid separation, so their heights are above sea level");
            }
        }
    }

    private static double metres(Sentence sentence, int index, String what) {
        return (sentence.field(index + 1).equalsIgnoreCase("F") ? LengthUnit.FT : LengthUnit.M)
                .toMetres(Decimals.optional(sentence.field(index), what));
    }

    private void readMinimumData(Sentence rmc) {
        rmc.requireFields(9);
        boolean valid = !rmc.field(2).equals("V") && !rmc.field(12).equals("N");
        double speed = Decimals.optional(rmc.field(7), "speed");
        double course = Decimals.optional(rmc.field(8), "course");
        // Until it has a fix, a receiver gives the date that it left the factory with.
        Fix located = locate(rmc, 1, 3, valid, valid && !rmc.field(9).isEmpty() ? date(rmc.field(9)) : null);
        if (located != null) {
            located.numbers.put("speed", speed);
            located.numbers.put("course", course);
        }
    }

    /** The fix that the sentence's position went into, or null if it has none. */
    private @Nullable Fix locate(
            Sentence sentence, int timeField, int placeField, boolean valid, @Nullable LocalDate date) {
        boolean given = valid && !sentence.field(placeField).isEmpty();
        double latitude = given ? degrees(sentence, placeField, "latitude", "N", "S", 90) : 0;
        double longitude = given ? degrees(sentence, placeField + 2, "longitude", "E", "W", 180) : 0;
        if (latitude == 0 && longitude == 0) {
            reading.noPosition();
            return null;
        }
        Fix located = sentence.field(timeField).isEmpty()
                ? fixOnArrival(sentence)
                : fixAt(clock(sentence.field(timeField)), date);
        anyFix = true;
        if (located.date == null && sentence.received().isPresent()) {
            LocalDate logged = calendar.nearest(
                    JulianDate.ofTaiNanos(sentence.received().getAsLong()).toInstant());
            calendar.set(logged);
            located.date = logged;
        }
        if (located.date == null && tracks != null) {
            throw new BadRow("no sentence gives its date; set the option date");
        }
        located.latitude = latitude;
        located.longitude = longitude;
        located.unwritten = true;
        return located;
    }

    private Fix fixOnArrival(Sentence sentence) {
        if (sentence.received().isEmpty() && !reading.isLive()) {
            throw new BadRow("it has no time");
        }
        Instant arrival = sentence.received().isPresent()
                ? JulianDate.ofTaiNanos(sentence.received().getAsLong()).toInstant()
                : reading.arrival();
        LocalDateTime utc = LocalDateTime.ofInstant(arrival, ZoneOffset.UTC);
        return fixAt(new Timestamp(-1, 0, 0, false, utc.toLocalTime().toNanoOfDay(), false, null), utc.toLocalDate());
    }

    private Fix fixAt(Timestamp clock, @Nullable LocalDate date) {
        if (date != null) {
            reading.checkNotFarAhead(clock.on(date).taiNanos(false, ZoneOffset.UTC));
        }
        Fix current = fix;
        if (current == null || !current.clock.equals(clock)) {
            drain();
            current = new Fix(clock);
            fix = current;
            calendar.advance(clock);
        }
        if (date != null) {
            calendar.set(date);
        }
        current.date =
                calendar.today() == null && reading.isLive() ? calendar.nearest(reading.arrival()) : calendar.today();
        return current;
    }

    /** Writes the fix so far. If more sentences add to it, it is written again and replaces this. */
    void drain() {
        Fix current = fix;
        if (tracks != null && current != null && current.unwritten) {
            current.unwritten = false;
            long time = time().orElseThrow();
            tracks.position(id, time, current.longitude, current.latitude, current.height);
            for (Map.Entry<String, Double> number : current.numbers.entrySet()) {
                tracks.number(id, number.getKey(), time, number.getValue());
            }
        }
    }

    /** That of the latest sentence, if its date is known. */
    OptionalLong time() {
        return fix == null || fix.date == null
                ? OptionalLong.empty()
                : OptionalLong.of(fix.clock.on(fix.date).taiNanos(false, ZoneOffset.UTC));
    }

    boolean sawFix() {
        return anyFix;
    }

    /** Written as degrees times a hundred plus minutes, and then the hemisphere. */
    private static double degrees(Sentence sentence, int index, String what, String plus, String minus, int most) {
        double written = Decimals.require(sentence.field(index), what);
        String hemisphere = sentence.field(index + 1);
        double whole = Math.floor(written / 100);
        double minutes = written - 100 * whole;
        double degrees = whole + minutes / 60;
        if (written < 0 || minutes > 60 || degrees > most || !(hemisphere.equals(plus) || hemisphere.equals(minus))) {
            throw new BadRow(Text.quote(sentence.field(index) + "," + hemisphere) + " is not a " + what);
        }
        return hemisphere.equals(plus) ? degrees : -degrees;
    }

    private static Timestamp clock(String text) {
        Matcher digits = CLOCK.matcher(text);
        Timestamp clock = digits.matches() ? Timestamp.parse(digits.replaceFirst("$1:$2:$3")) : null;
        if (clock == null) {
            throw new BadRow(Text.quote(text) + " is not a time of day");
        }
        return clock;
    }

    private static LocalDate date(String dayMonthYear) {
        if (!DATE.matcher(dayMonthYear).matches()) {
            throw new BadRow(Text.quote(dayMonthYear) + " is not a date");
        }
        int digits = Integer.parseInt(dayMonthYear);
        return date(digits % 100, digits / 100 % 100, digits / 10_000);
    }

    private static LocalDate date(int year, int month, int day) {
        return new Timestamp(year < 100 ? Timestamp.fullYear(year) : year, month, day, false, -1, false, null)
                .date(false);
    }
}
