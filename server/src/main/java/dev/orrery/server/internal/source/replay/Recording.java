package dev.orrery.server.internal.source.replay;

import dev.orrery.entity.Entity;
import dev.orrery.proto.internal.TimedUpdate;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.proto.v1.Interval;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Update;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.Ingest;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.IngestOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The updates of some files, in order of time. They are kept in memory, as the columns that they were read into. */
public final class Recording {
    private static final int MOST_EVENTS = 20_000_000;

    private final List<TimedUpdate> events = new ArrayList<>();
    private long start = Long.MAX_VALUE;

    /** Throws {@link Refused} if the file or an option is at fault. */
    public IngestReply add(Content.Opener file, Map<String, String> options) throws IOException {
        return Ingest.read(file, new IngestOptions(options), Limits.DEFAULT, this::add);
    }

    private void add(Batch batch) {
        for (Update update : batch.getUpdatesList()) {
            SampleColumns samples = update.getSamples();
            for (int i = 0; i < samples.getTimesCount(); i++) {
                events.add(new TimedUpdate(samples.getTimes(i), batch.getIdsList(), update, i));
                start = samples.getPath().isEmpty() || samples.getPath().equals(Entity.POSITION.path())
                        ? Math.min(start, samples.getTimes(i))
                        : start;
            }
            if (!update.hasSamples()) {
                Interval span = update.getAssignment().getInterval();
                events.add(new TimedUpdate(
                        span.hasStart() ? span.getStart() : Long.MIN_VALUE, batch.getIdsList(), update, -1));
            }
        }
        if (events.size() > MOST_EVENTS || events.size() > Runtime.getRuntime().maxMemory() / 200) {
            throw new Refused(
                    413, "the files hold more samples than can be put in order in memory; play a part of them");
        }
    }

    /** The time of the first position. Throws {@link Refused} if nothing moves. */
    public long start() {
        if (start == Long.MAX_VALUE) {
            throw Refused.badInput("there are no sampled positions to play");
        }
        return start;
    }

    /** Those of the same time keep their order. */
    public List<TimedUpdate> events() {
        events.sort(Comparator.comparingLong(TimedUpdate::time));
        return Collections.unmodifiableList(events);
    }
}
