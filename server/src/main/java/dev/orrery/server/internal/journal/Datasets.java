package dev.orrery.server.internal.journal;

import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.disk.Storage;
import dev.orrery.server.internal.format.Batches;
import dev.orrery.server.internal.format.DatasetSettings;
import dev.orrery.server.internal.format.JournalEntry;
import dev.orrery.server.internal.format.Keys;
import dev.orrery.server.internal.store.BatchValidator;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.Edit;
import dev.orrery.time.JulianDate;
import io.netty.util.concurrent.DefaultEventExecutorGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.EventExecutorGroup;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All datasets, and the threads that own them. A name always maps to the same thread, so writes to one dataset take
 * effect in the order of asking, across its creation and deletion too. Callers bound what they have waiting.
 */
public final class Datasets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Datasets.class);
    private static final int MAINTENANCE_SECONDS = 5;
    private static final int ROUNDS_BETWEEN_CHECKPOINTS = 12;
    private static final int CLOSING_SECONDS = 20;
    private static final byte[] NOT_STORED = {};

    private final Limits limits;
    private final @Nullable Durability durability;
    private final InstantSource clock;
    private final Map<String, Ledger> ledgers = new ConcurrentHashMap<>();
    /** When each dataset's last cut-off was written. */
    private final Map<String, JulianDate> cutOffs = new ConcurrentHashMap<>();

    private final EventExecutorGroup group = new DefaultEventExecutorGroup(
            2 * Runtime.getRuntime().availableProcessors(), new DefaultThreadFactory("orrery-dataset"));
    private final List<EventExecutor> threads =
            StreamSupport.stream(group.spliterator(), false).toList();
    private volatile boolean closing;

    /** With no durability, everything is in memory only. Otherwise this returns once the stored datasets are ready. */
    public Datasets(Limits limits, @Nullable Durability durability, InstantSource clock) throws IOException {
        this.limits = limits;
        this.durability = durability;
        this.clock = clock;
        if (durability != null) {
            try {
                recover(durability.disk());
            } catch (IOException e) {
                stopThreads();
                throw e;
            }
        }
        AtomicInteger round = new AtomicInteger();
        group.scheduleWithFixedDelay(
                () -> maintain(round.incrementAndGet() % ROUNDS_BETWEEN_CHECKPOINTS == 0),
                MAINTENANCE_SECONDS,
                MAINTENANCE_SECONDS,
                TimeUnit.SECONDS);
    }

    private void recover(Disk disk) throws IOException {
        Map<String, CompletableFuture<?>> recoveries = new TreeMap<>();
        for (String name : storedNames(disk.storage())) {
            Ledger ledger = new Ledger(name, limits, threadOf(name), durability);
            ledgers.put(name, ledger);
            recoveries.put(name, onThreadOf(name, () -> {
                try {
                    return ledger.recover(disk.storage());
                } catch (IOException e) {
                    throw new Refused(500, String.valueOf(e.getMessage()));
                }
            }));
        }
        for (var recovery : recoveries.entrySet()) {
            try {
                recovery.getValue().join();
            } catch (CompletionException e) {
                throw new IOException(
                        "the stored dataset " + Text.quote(recovery.getKey()) + " is damaged: "
                                + Refused.of(e).detail() + "; restore the folder from a backup",
                        e);
            }
        }
        // Parts that are still there belong to imports that were never committed, once those that were are saved.
        if (!disk.storage()
                .keys(Storage.Area.JOURNAL, Keys.STAGED.start(), Keys.STAGED.end(), 1)
                .isEmpty()) {
            saveAll()
                    .thenCompose(saved -> disk.write(changes ->
                            changes.deleteRange(Storage.Area.JOURNAL, Keys.STAGED.start(), Keys.STAGED.end())))
                    .thenRun(() -> Import.reclaim(disk))
                    .orTimeout(CLOSING_SECONDS, TimeUnit.SECONDS)
                    .handle((done, leftForTheNextStart) -> true)
                    .join();
        }
    }

    private static Set<String> storedNames(Storage storage) throws IOException {
        Set<String> names = new TreeSet<>();
        for (Storage.Area area : Storage.Area.values()) {
            List<byte[]> next = storage.keys(area, Keys.STAGED.end(), Keys.END, 1);
            while (!next.isEmpty()) {
                names.add(Keys.datasetOf(next.get(0)));
                next = storage.keys(area, new Keys(Keys.datasetOf(next.get(0))).end(), Keys.END, 1);
            }
        }
        return names;
    }

    public EventExecutor threadOf(String name) {
        return threads.get(Math.floorMod(name.hashCode(), threads.size()));
    }

    private <T> CompletableFuture<T> onThreadOf(String name, Supplier<CompletableFuture<T>> work) {
        return CompletableFuture.supplyAsync(work, threadOf(name)).thenCompose(started -> started);
    }

    public List<String> names() {
        return ledgers.entrySet().stream()
                .filter(ledger -> ledger.getValue().dataset() != null)
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    static Refused missing(String name) {
        return Refused.notFound("there is no dataset " + Text.quote(name) + "; the first write creates it");
    }

    /** Only on the dataset's thread. */
    public Dataset require(String name) {
        Ledger ledger = ledgers.get(name);
        Dataset dataset = ledger == null ? null : ledger.dataset();
        if (dataset == null) {
            throw missing(name);
        }
        return dataset;
    }

    /** Runs a read on a dataset's thread, again if it needs samples from disk. The future fails if there is no such dataset. */
    public <T> CompletableFuture<T> read(String name, Function<Dataset, T> read) {
        return onThreadOf(name, () -> {
            Dataset dataset = require(name);
            return dataset.paging().read(0, () -> read.apply(dataset));
        });
    }

    /** Validates a batch on the calling thread, which throws {@link Refused} if it is bad, and then writes it. */
    public CompletableFuture<List<String>> write(String name, Batch batch) {
        return append(
                name,
                JournalEntry.newBuilder()
                        .setBatches(Batches.newBuilder().addBatches(batch))
                        .build(),
                BatchValidator.validate(batch, limits));
    }

    public Import beginImport() {
        return new Import(durability, limits);
    }

    /** On the thread that filled the import, since it may wait for the disk. */
    public CompletableFuture<List<String>> write(String name, Import batches) {
        return append(name, batches.finish(), batches.edits());
    }

    /** Creates the dataset if need be. */
    public CompletableFuture<?> configure(String name, DatasetSettings settings) {
        cutOffs.remove(name);
        return append(name, JournalEntry.newBuilder().setSettings(settings).build(), List.of())
                .thenCompose(set -> expire(name));
    }

    public CompletableFuture<?> delete(String name) {
        return append(name, JournalEntry.newBuilder().setDrop(true).build(), List.of());
    }

    /** Completes with warnings, on the dataset's thread, once the entry is synced and applied. */
    private CompletableFuture<List<String>> append(String name, JournalEntry entry, List<Edit> edits) {
        byte[] bytes = durability == null ? NOT_STORED : entry.toByteArray();
        return onThreadOf(name, () -> {
            if (closing) {
                throw new Refused(503, "the server is shutting down");
            }
            if (entry.hasDrop() && !ledgers.containsKey(name)) {
                throw missing(name);
            }
            Ledger ledger = ledger(name);
            // Lateness is measured before anybody watches, so that the first viewer starts with the right delay.
            Optional.ofNullable(ledger.dataset()).ifPresent(dataset -> dataset.arrivals(clock));
            return ledger.append(entry, edits, bytes);
        });
    }

    private Ledger ledger(String name) {
        Ledger ledger = ledgers.get(name);
        if (ledger != null) {
            return ledger;
        }
        synchronized (ledgers) {
            // A ledger whose dataset is gone lingers for a moment, and does not count.
            if (ledgers.size() >= 2 * limits.datasets()
                    || ledgers.values().stream().filter(Ledger::isInUse).count() >= limits.datasets()) {
                throw Refused.overLimit("the number of datasets", limits.datasets());
            }
            return ledgers.computeIfAbsent(name, unused -> new Ledger(name, limits, threadOf(name), durability));
        }
    }

    private void maintain(boolean checkpoint) {
        ledgers.forEach((name, ledger) -> threadOf(name).execute(() -> {
            expire(name);
            ledger.maintain(checkpoint || ledger.dataset() == null);
            if (ledger.isVacant()) {
                ledgers.remove(name, ledger);
                cutOffs.remove(name);
            }
        }));
    }

    /** Writes a cut-off if the dataset has a retention, and a twentieth of that, or an hour, has passed since the last. */
    private CompletableFuture<List<String>> expire(String name) {
        Ledger ledger = ledgers.get(name);
        Dataset dataset = ledger == null ? null : ledger.dataset();
        double retention = dataset == null ? 0 : dataset.settings().getRetentionSeconds();
        JulianDate now = JulianDate.now(clock);
        if (retention == 0
                || cutOffs.getOrDefault(name, JulianDate.MINIMUM).secondsUntil(now) < Math.min(3600, retention / 20)) {
            return CompletableFuture.completedFuture(List.of());
        }
        cutOffs.put(name, now);
        return append(
                name,
                JournalEntry.newBuilder()
                        .setCutOff(now.plusSeconds(-retention).toTaiNanos())
                        .build(),
                List.of());
    }

    /** Completes when every dataset has been checkpointed. */
    public CompletableFuture<?> saveAll() {
        return CompletableFuture.allOf(ledgers.entrySet().stream()
                .map(ledger -> onThreadOf(
                        ledger.getKey(), () -> ledger.getValue().save().thenApply(saved -> true)))
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Finishes the writes that have been taken, checkpoints, and tells every listener that the server is stopping. */
    @Override
    public void close() {
        closing = true;
        try {
            saveAll().orTimeout(CLOSING_SECONDS, TimeUnit.SECONDS).join();
        } catch (CompletionException e) {
            LOG.warn("Stopped before every dataset was checkpointed; the next start applies the rest from the journal");
        }
        ledgers.forEach((name, ledger) -> threadOf(name)
                .execute(() -> Optional.ofNullable(ledger.dataset())
                        .ifPresent(dataset -> dataset.close(new Refused(503, "the server is shutting down")))));
        stopThreads();
    }

    private void stopThreads() {
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
