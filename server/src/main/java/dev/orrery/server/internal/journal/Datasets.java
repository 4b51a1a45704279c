package dev.orrery.server.internal.journal;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.format.Asset;
import dev.orrery.server.internal.format.Batches;
import dev.orrery.server.internal.format.DatasetSettings;
import dev.orrery.server.internal.format.JournalEntry;
import dev.orrery.server.internal.store.BatchValidator;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.Edit;
import dev.orrery.time.JulianDate;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All datasets, as the routes and feeds see them: writes go into the journal, and reads to this server's ledgers. A
 * method may throw {@link Refused} at once, as well as fail its future with it. Callers bound what they have waiting.
 */
public final class Datasets implements AutoCloseable {
    private static final int MAINTENANCE_SECONDS = 5;
    private static final int ROUNDS_BETWEEN_CHECKPOINTS = 12;
    private static final String STARTING = "the server is starting, and has not yet recovered its data";

    private final Limits limits;
    private final InstantSource clock;
    private final long partBytes;
    private final Ledgers ledgers;
    private final Journal journal;
    /** Those whose cut-off is on its way. */
    private final Set<String> expiring = ConcurrentHashMap.newKeySet();

    private volatile boolean open;

    /** With no durability, everything is in memory only. Everything is refused until {@link #open}. */
    public Datasets(
            Limits limits, @Nullable Durability durability, InstantSource clock, Function<Ledgers, Journal> journal) {
        this.limits = limits;
        this.clock = clock;
        this.partBytes = durability == null ? Import.NOT_STORED : durability.partBytes();
        this.ledgers = new Ledgers(durability, clock);
        this.journal = journal.apply(ledgers);
    }

    /** Returns once the stored datasets are ready. If it throws, this must still be closed. */
    public void open() throws IOException {
        journal.open();
        open = true;
        AtomicInteger round = new AtomicInteger();
        ledgers.threadOf("")
                .scheduleWithFixedDelay(
                        () -> ledgers.maintain(round.incrementAndGet() % ROUNDS_BETWEEN_CHECKPOINTS == 0, this::expire),
                        MAINTENANCE_SECONDS,
                        MAINTENANCE_SECONDS,
                        TimeUnit.SECONDS);
    }

    /** Why this server should not be given requests, if it should not. */
    public Optional<String> unready() {
        return journal.unready()
                .or(() -> open ? Optional.empty() : Optional.of(STARTING))
                .or(() -> Optional.ofNullable(ledgers.disk())
                        .flatMap(Disk::trouble)
                        .map(Refused::detail));
    }

    /** Throws {@link Refused} if this server does not answer for a dataset, now or ever. */
    public void checkServes(String name) {
        checkOpen();
        journal.refusalOf(name).ifPresent(refusal -> {
            throw refusal;
        });
    }

    /** The same, for a write, so that its sender can try another server before it has sent a large body. */
    public void checkWritable(String name) {
        checkServes(name);
        journal.checkWritable(name);
    }

    private void checkOpen() {
        if (!open) {
            throw new Refused(503, journal.unready().orElse(STARTING));
        }
    }

    public void bindTo(MeterRegistry registry) {
        journal.bindTo(registry);
    }

    public EventExecutor threadOf(String name) {
        return ledgers.threadOf(name);
    }

    public List<String> names() {
        checkOpen();
        return ledgers.names().stream()
                .filter(name -> journal.refusalOf(name).isEmpty())
                .toList();
    }

    /** Only on the dataset's thread. */
    public Dataset require(String name) {
        return requireNonNull(contents(name).dataset());
    }

    private Contents contents(String name) {
        checkServes(name);
        return ledgers.find(name).orElseThrow(() -> Ledgers.missing(name));
    }

    /** Runs a read on a dataset's thread, again if it needs samples from disk. The future fails if there is no such dataset. */
    public <T> CompletableFuture<T> read(String name, Function<Dataset, T> read) {
        return ledgers.onThreadOf(name, () -> {
            Dataset dataset = require(name);
            return dataset.paging().read(0, () -> read.apply(dataset));
        });
    }

    public CompletableFuture<List<String>> assetPaths(String name) {
        return CompletableFuture.supplyAsync(() -> contents(name).assets().paths(), threadOf(name));
    }

    public CompletableFuture<ByteString> asset(String name, String path) {
        return ledgers.onThreadOf(name, () -> contents(name).assets().read(path));
    }

    /** Null content removes the asset. */
    public CompletableFuture<?> setAsset(String name, String path, @Nullable ByteString content) {
        Asset.Builder asset = Asset.newBuilder().setPath(path);
        return append(
                name,
                Entry.of(JournalEntry.newBuilder().setAsset(content == null ? asset : asset.setContent(content))));
    }

    /** Validates a batch on the calling thread, and then writes it. Completes with warnings. */
    public CompletableFuture<List<String>> write(String name, Batch batch) {
        List<Edit> edits = BatchValidator.validate(batch, limits);
        return append(
                name,
                Entry.of(
                        Entry.under(limits)
                                .setBatches(Batches.newBuilder().addBatches(batch))
                                .build(),
                        edits));
    }

    public Import beginImport(String name) {
        checkServes(name);
        return new Import(journal, name, partBytes, limits);
    }

    /** Creates the dataset if need be. */
    public CompletableFuture<?> configure(String name, DatasetSettings settings) {
        return append(name, Entry.of(JournalEntry.newBuilder().setSettings(settings)))
                .thenComposeAsync(set -> writeCutOff(name), threadOf(name));
    }

    /** This is the one thing that can still be done to a dataset that a node cannot follow. */
    public CompletableFuture<?> delete(String name) {
        checkOpen();
        Optional<Refused> elsewhere = journal.refusalOf(name).filter(refusal -> refusal.status() != 503);
        return elsewhere.isPresent()
                ? CompletableFuture.failedFuture(elsewhere.get())
                : journal.append(name, Entry.of(JournalEntry.newBuilder().setDrop(true)));
    }

    /** Completes with warnings. */
    public CompletableFuture<List<String>> append(String name, Entry entry) {
        checkServes(name);
        return journal.append(name, entry);
    }

    /** One that is refused is tried again in the next round. */
    private void expire(String name) {
        if (expiring.add(name)) {
            CompletableFuture.completedFuture(name)
                    .thenCompose(this::writeCutOff)
                    .whenComplete((done, failure) -> expiring.remove(name));
        }
    }

    /** If the dataset has a retention, and a twentieth of that, or an hour, has passed since the last. On its thread. */
    private CompletableFuture<List<String>> writeCutOff(String name) {
        Contents contents = ledgers.find(name).orElse(null);
        double retention = contents == null
                ? 0
                : requireNonNull(contents.dataset()).settings().getRetentionSeconds();
        JulianDate cutOff = JulianDate.now(clock).plusSeconds(-retention);
        if (contents == null
                || retention == 0
                || contents.lastCutOff().secondsUntil(cutOff) < Math.min(3600, retention / 20)) {
            return CompletableFuture.completedFuture(List.of());
        }
        return append(
                name,
                Entry.of(
                        JournalEntry.newBuilder().setCutOff(cutOff.toTaiNanos()).setCutOffRetention(retention)));
    }

    /** Completes when every dataset has been checkpointed. */
    public CompletableFuture<?> saveAll() {
        return ledgers.saveAll();
    }

    /** Finishes the writes that have been taken, checkpoints, and tells every listener that the server is stopping. */
    @Override
    public void close() {
        journal.close();
        ledgers.close();
    }
}
