package dev.orrery.server.internal.source.gpx;

import dev.orrery.entity.PropertyKey;
import dev.orrery.proto.v1.Interval;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.BadRow;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.input.Reading;
import dev.orrery.server.internal.source.input.Timestamp;
import dev.orrery.server.internal.source.input.Xml;
import dev.orrery.server.internal.source.track.Segments;
import dev.orrery.server.internal.source.track.TrackWriter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads tracks and waypoints. Each segment's samples hold only in the segment's own span, which leaves a gap between
 * two. That span has to go with the first batch of them, so a first pass finds it.
 */
public final class GpxReader implements Xml.Visitor {
    private static final String TRACK = "/gpx/trk";
    private static final String SEGMENT = TRACK + "/trkseg";
    private static final String TRACK_POINT = SEGMENT + "/trkpt";
    private static final String WAYPOINT = "/gpx/wpt";
    private static final int MOST_SEGMENTS = 1_000_000;

    private final Reading reading;
    private final TrackWriter tracks;
    private final Deque<Interval> spans;
    /** How often each name has been used, since GPX does not need them to differ. */
    private final Map<String, Integer> uses = new HashMap<>();

    private @Nullable GpxPoint point;
    private String trackName = "";
    private @Nullable String trackId;
    private int trackCount;
    private long trackPoints;
    private long waypoints;
    private long routes;

    private GpxReader(Reading reading, Deque<Interval> spans) {
        this.reading = reading;
        this.tracks = new TrackWriter(reading);
        this.spans = spans;
    }

    public static void read(Content content, Reading reading) throws IOException {
        Xml xml = new Xml(content, reading);
        GpxReader reader = new GpxReader(reading, spans(xml, reading.options()));
        xml.visit(reader);
        reader.finish();
    }

    private static Deque<Interval> spans(Xml xml, IngestOptions options) throws IOException {
        Deque<Interval> spans = new ArrayDeque<>();
        long[] span = {Long.MAX_VALUE, Long.MIN_VALUE};
        xml.visit((path, text, line) -> {
            if (path.equals(TRACK_POINT + "/time")) {
                try {
                    long time = Timestamp.taiNanos(text, options.zone());
                    span[0] = Math.min(span[0], time);
                    span[1] = Math.max(span[1], time);
                } catch (BadRow e) {
                    // The second pass reports it.
                }
            } else if (path.equals(SEGMENT)) {
                if (spans.size() == MOST_SEGMENTS) {
                    throw Refused.overLimit("the number of segments", MOST_SEGMENTS);
                }
                spans.add(Segments.interval(span[0], span[1], options));
                span[0] = Long.MAX_VALUE;
                span[1] = Long.MIN_VALUE;
            }
        });
        return spans;
    }

    @Override
    public void start(String path, XMLStreamReader element) {
        switch (path) {
            case TRACK -> {
                trackCount++;
                trackName = "";
                trackId = null;
            }
            case SEGMENT ->
                tracks.positionsAs(
                        SampleColumns.newBuilder().setShape(Shape.SHAPE_DEGREES).setInterval(spans.remove()));
            case TRACK_POINT, WAYPOINT -> point = new GpxPoint(element);
            case "/gpx/rte" -> routes++;
            default -> {}
        }
    }

    @Override
    public void end(String path, String text, long line) {
        GpxPoint current = point;
        if (current == null) {
            trackName = path.equals(TRACK + "/name") ? text : trackName;
        } else if (path.equals(TRACK_POINT) || path.equals(WAYPOINT)) {
            point = null;
            reading.attempt(line, path.equals(WAYPOINT) ? () -> addWaypoint(current) : () -> addTrackPoint(current));
        } else {
            current.add(path.substring((path.startsWith(WAYPOINT) ? WAYPOINT : TRACK_POINT).length() + 1), text);
        }
    }

    private void addTrackPoint(GpxPoint added) {
        trackPoints++;
        if (!added.hasFix()) {
            reading.noPosition();
            return;
        }
        long time = added.time(reading.options().zone());
        if (trackId == null) {
            trackId = reading.options().get("entity").orElseGet(() -> unique(trackName, "track " + trackCount));
        }
        String id = trackId;
        tracks.position(id, time, added.longitude(), added.latitude(), added.height());
        tracks.label(id, time, trackName);
        added.measurements().forEach((name, value) -> tracks.number(id, name, time, value));
    }

    private void addWaypoint(GpxPoint added) {
        String id = unique(added.child("name"), "waypoint " + (waypoints + 1));
        tracks.place(id, added.child("name"), added.longitude(), added.latitude(), added.height());
        waypoints++;
        if (!added.child("desc").isEmpty()) {
            tracks.constant(id, PropertyKey.custom("desc"), added.child("desc"));
        }
    }

    private String unique(String name, String otherwise) {
        String wanted = name.isEmpty() || name.equals("document") ? otherwise : name;
        int use = uses.merge(wanted, 1, Integer::sum);
        return use == 1 && !reading.options().is("entity", wanted)
                ? wanted
                : unique(wanted + " (" + use + ")", otherwise);
    }

    private void finish() {
        if (tracks.positionCount() == 0 && (trackPoints > 0 || waypoints == 0)) {
            throw reading.nothingUsable(
                    trackPoints > 0
                            ? "no track point has a usable position and time; export the recording with its times"
                            : routes > 0
                                    ? "the GPX file has a route, which is a plan, but no recorded track; export the track"
                                    : "the GPX file has no track points or waypoints");
        }
        if (routes > 0) {
            reading.warnings().add("routes, which are plans and were left out: " + routes);
        }
        tracks.finish();
    }
}
