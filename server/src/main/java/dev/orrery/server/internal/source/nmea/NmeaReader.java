package dev.orrery.server.internal.source.nmea;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.Format;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.input.LineReader;
import dev.orrery.server.internal.source.input.Lines;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.input.Timestamp;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream of NMEA 0183 sentences. A multiplexer mixes a vessel's own fixes with the AIS messages of others, so
 * as {@link Format#NMEA} it takes both. As {@link Format#AIS}, fixes only tell the time.
 */
public final class NmeaReader implements LineReader {
    private final Reading reading;
    private final TrackWriter tracks;
    private final Fixes fixes;
    private final AisFragments fragments = new AisFragments();
    /** From a {@code $PGHP} line, for the next AIS sentence. */
    private OptionalLong announced = OptionalLong.empty();

    private boolean checksumsInUse;
    private long otherMessages;
    private long untimedMessages;

    public NmeaReader(Format format, Reading reading, TrackWriter tracks, String unnamed) {
        this(format, reading, tracks, unnamed, reading.options().date().orElse(null));
    }

    private NmeaReader(
            Format format, Reading reading, TrackWriter tracks, String unnamed, @Nullable LocalDate firstDay) {
        this.reading = reading;
        this.tracks = tracks;
        this.fixes = new Fixes(
                reading,
                format == Format.NMEA ? tracks : null,
                reading.options().get("entity").orElse(unnamed),
                new GpsCalendar(firstDay));
        tracks.holdNumbers();
    }

    public static void read(Content content, Reading reading, Format format) throws IOException {
        TrackWriter tracks = new TrackWriter(reading);
        LocalDate firstDay = firstDay(content, reading);
        NmeaReader reader = new NmeaReader(
                format,
                reading,
                tracks,
                TrackWriter.UNNAMED,
                firstDay != null ? firstDay : reading.options().date().orElse(null));
        Lines.read(content, reading, reader);
        reader.finish(format);
    }

    /** Reads ahead to the first date, so that the fixes before it need not be kept. */
    private static @Nullable LocalDate firstDay(Content content, Reading reading) throws IOException {
        GpsCalendar calendar = new GpsCalendar(null);
        Reading unreported = new Reading(new IngestOptions(Map.of()), reading.limits(), batch -> {});
        Fixes fixes = new Fixes(unreported, null, "", calendar);
        LineReader dates = line -> {
            if (!line.contains("VDM,") && !line.contains("$PGHP")) {
                fixes.read(Sentence.parse(line, ZoneOffset.UTC));
            }
        };
        try (Lines lines = new Lines(content.text(UTF_8))) {
            for (String line = lines.next(); line != null && calendar.firstDay() == null; line = lines.next()) {
                unreported.offer(dates, line, lines.number());
            }
        }
        return calendar.firstDay();
    }

    private void finish(Format format) {
        if (tracks.positionCount() == 0) {
            throw reading.nothingUsable(
                    untimedMessages > 0
                            ? "the AIS messages have no receive times, in tag blocks, $PGHP lines or after their"
                                    + " checksums; take them from a live feed, or give them all one time with the option epoch"
                            : "no " + format + " sentence has a usable position, date and time");
        }
        if (format == Format.NMEA
                && fixes.sawFix()
                && reading.options().get("entity").isEmpty()) {
            reading.warnings()
                    .add("the receiver's own fixes have the id '" + TrackWriter.UNNAMED
                            + "'; the option entity gives another");
        }
        if (otherMessages > 0) {
            reading.warnings()
                    .add("AIS messages of types other than 1, 2, 3, 5, 18, 19 and 24, which were left out: "
                            + otherMessages);
        }
        if (fragments.incomplete() > 0) {
            reading.warnings().add("AIS messages that were left out for lack of a fragment: " + fragments.incomplete());
        }
        tracks.finish();
    }

    @Override
    public void read(String line) {
        if (line.startsWith("#")) {
            return;
        }
        // A time that was announced for a damaged sentence must not pass to the next.
        OptionalLong time = announced;
        announced = OptionalLong.empty();
        Sentence sentence = Sentence.parse(line, reading.options().zone());
        // Old talkers send no checksums. Where others have one, a sentence without has been cut.
        checksumsInUse |= sentence.checked();
        if (checksumsInUse && !sentence.checked()) {
            throw new BadRow("it is cut off before its checksum");
        }
        switch (sentence.type()) {
            case "VDM", "VDO" -> readAis(sentence, time.isPresent() ? time : sentence.received());
            case "PGHP" -> announced = sentence.field(1).equals("1") ? OptionalLong.of(announcedTime(sentence)) : time;
            default -> {
                announced = time;
                fixes.read(sentence);
            }
        }
    }

    /** Year, month, day, hour, minute, second and millisecond, in UTC. */
    private static long announcedTime(Sentence sentence) {
        int[] parts = IntStream.rangeClosed(2, 8)
                .map(i -> sentence.integer(i, "part of a time"))
                .toArray();
        try {
            return Timestamp.taiNanos(LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4])
                    .plusSeconds(parts[5])
                    .toInstant(ZoneOffset.UTC)
                    .plusMillis(parts[6]));
        } catch (DateTimeException e) {
            throw Timestamp.notATime(Arrays.toString(parts));
        }
    }

    private void readAis(Sentence sentence, OptionalLong received) {
        AisFragments.Whole message = fragments.add(sentence, received);
        if (message == null) {
            return;
        }
        if (AisMessage.isOfUse(message.payload())) {
            new AisMessage(message.payload(), message.received().orElseGet(this::presumedTime), reading, tracks)
                    .write();
        } else {
            otherMessages++;
        }
    }

    private long presumedTime() {
        if (reading.isLive()) {
            return Timestamp.taiNanos(reading.arrival());
        }
        OptionalLong lastFix = fixes.time();
        if (lastFix.isPresent()) {
            reading.warnings().add("AIS messages with no receive time were given that of the GPS sentence before them");
            return lastFix.getAsLong();
        }
        return Timestamp.taiNanos(reading.options().epoch().orElseThrow(() -> {
            untimedMessages++;
            return new BadRow("it has no receive time");
        }));
    }

    @Override
    public void drain() {
        fixes.drain();
    }
}
