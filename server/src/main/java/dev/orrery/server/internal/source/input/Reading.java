package dev.orrery.server.internal.source.input;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.Warnings;
import dev.orrery.time.JulianDate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One import or feed in progress: where a reader puts its batches, and the counts and warnings for the report. One
 * thread owns it.
 */
public final class Reading {
    private static final int MOST_NAMED_ROWS = 10;

    private final IngestOptions options;
    private final Limits limits;
    private final Consumer<Batch> sink;
    private final @Nullable InstantSource clock;
    private final Warnings warnings = new Warnings();
    private final Set<String> ids = new HashSet<>();
    private long samples;
    private long skipped;
    private long unavailable;
    private long tooFarAhead;
    private @Nullable String firstFault;
    private @Nullable String lastFault;

    /** For a file. The sink may throw {@link Refused}. */
    public Reading(IngestOptions options, Limits limits, Consumer<Batch> sink) {
        this(options, limits, sink, null);
    }

    /** With a clock, it is for a feed. */
    public Reading(IngestOptions options, Limits limits, Consumer<Batch> sink, @Nullable InstantSource clock) {
        this.options = options;
        this.limits = limits;
        this.sink = sink;
        this.clock = clock;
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

    public boolean isLive() {
        return clock != null;
    }

    /** When the line being read arrived. Only a feed knows. */
    public Instant arrival() {
        return requireNonNull(clock).instant();
    }

    /** Throws {@link BadRow} if a feed claims a time that only a wrong clock could give. */
    public void checkNotFarAhead(long taiNanos) {
        if (isLive() && taiNanos > Timestamp.taiNanos(arrival()) + Timestamp.NANOS_PER_DAY) {
            tooFarAhead++;
            throw new BadRow("its time, " + JulianDate.ofTaiNanos(taiNanos) + ", is more than a day ahead");
        }
    }

    /** Counts an entity that the file speaks of, even if it says nothing of it that can be used. */
    public void mention(String id) {
        if (!isLive() && ids.add(id) && ids.size() > limits.entities()) {
            throw Refused.overLimit("the number of entities in the file", limits.entities());
        }
    }

    public void add(Batch batch) {
        add(
                batch,
                batch.getUpdatesList().stream()
                        .mapToLong(update -> update.getSamples().getTimesCount())
                        .sum());
    }

    /** For a batch of which only some samples count, as the positions of a track do and its other values do not. */
    public void add(Batch batch, long counted) {
        batch.getIdsList().forEach(this::mention);
        samples += counted;
        sink.accept(batch);
    }

    /** Gives a reader a line, unless it is blank. */
    public void offer(LineReader reader, String line, long number) {
        if (!line.isBlank()) {
            attempt(number, () -> reader.read(line.stripTrailing()));
        }
    }

    /** Does the work of one row, and skips the row if that throws {@link BadRow}. */
    public void attempt(long line, Runnable work) {
        try {
            work.run();
        } catch (BadRow e) {
            skip(line, e.reason());
        }
    }

    /** Counts a row that could not be read. The first few are named. */
    public void skip(long line, String cause) {
        lastFault = "in line " + line + ", " + cause;
        firstFault = requireNonNullElse(firstFault, lastFault);
        if (options.is("strict", "true")) {
            throw Refused.badInput(lastFault + "; without the option strict, such a row is skipped");
        }
        if (++skipped <= MOST_NAMED_ROWS && !isLive()) {
            warnings.add("line " + line + " was skipped: " + cause);
        }
    }

    /** Counts a row that is in good order, and says that there is no position to give. */
    public void noPosition() {
        unavailable++;
    }

    /** The refusal of a file that gave nothing, with the first fault if there was one. */
    public Refused nothingUsable(String what) {
        return Refused.badInput(what
                + (unavailable > 0 ? "; " + unavailable + " say that no position is available" : "")
                + (firstFault == null ? "" : "; " + firstFault));
    }

    public long samples() {
        return samples;
    }

    public long skipped() {
        return skipped;
    }

    public long unavailable() {
        return unavailable;
    }

    /** These are among the skipped. */
    public long tooFarAhead() {
        return tooFarAhead;
    }

    public @Nullable String lastFault() {
        return lastFault;
    }

    public IngestReply report() {
        if (skipped > MOST_NAMED_ROWS) {
            warnings.add((skipped - MOST_NAMED_ROWS) + " more rows were skipped");
        }
        if (unavailable > 0) {
            warnings.add("rows that say no position is available, and so gave no sample: " + unavailable);
        }
        return IngestReply.newBuilder()
                .setEntities(ids.size())
                .setSamples(samples)
                .setSkipped(skipped)
                .addAllWarnings(warnings.toList())
                .build();
    }
}
