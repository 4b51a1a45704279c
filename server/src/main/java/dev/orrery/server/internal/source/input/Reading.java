package dev.orrery.server.internal.source.input;

import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.proto.v1.Update;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.Warnings;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** One import in progress: where a reader puts its batches, and the counts and warnings for the report. */
public final class Reading {
    private static final int MOST_NAMED_ROWS = 10;

    private final IngestOptions options;
    private final Limits limits;
    private final Consumer<Batch> sink;
    private final Warnings warnings = new Warnings();
    private final Set<String> ids = new HashSet<>();
    private long samples;
    private long skipped;

    /** The sink may throw {@link Refused}. */
    public Reading(IngestOptions options, Limits limits, Consumer<Batch> sink) {
        this.options = options;
        this.limits = limits;
        this.sink = sink;
    }

    public IngestOptions options() {
        return options;
    }

    public Limits limits() {
        return limits;
    }

    public Warnings warnings() {
        return warnings;
    }

    /** Counts an entity that the file speaks of, even if it says nothing of it that can be used. */
    public void mention(String id) {
        if (ids.add(id) && ids.size() > limits.entities()) {
            throw Refused.overLimit("the number of entities in the file", limits.entities());
        }
    }

    public void add(Batch batch) {
        batch.getIdsList().forEach(this::mention);
        for (Update update : batch.getUpdatesList()) {
            samples += update.getSamples().getTimesCount();
        }
        sink.accept(batch);
    }

    /** Counts a row that could not be read. The first few are named. */
    public void skip(long line, String cause) {
        if (++skipped <= MOST_NAMED_ROWS) {
            warnings.add("line " + line + " was skipped: " + cause);
        }
    }

    public IngestReply report() {
        if (skipped > MOST_NAMED_ROWS) {
            warnings.add((skipped - MOST_NAMED_ROWS) + " more rows were skipped");
        }
        return IngestReply.newBuilder()
                .setEntities(ids.size())
                .setSamples(samples)
                .setSkipped(skipped)
                .addAllWarnings(warnings.toList())
                .build();
    }
}
