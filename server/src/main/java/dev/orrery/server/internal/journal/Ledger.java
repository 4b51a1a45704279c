package dev.orrery.server.internal.journal;

import static dev.orrery.server.internal.disk.Storage.Area.JOURNAL;
import static dev.orrery.server.internal.disk.Storage.Area.RECORDS;
import static java.util.Objects.requireNonNull;

import dev.orrery.entity.EntityCollection;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.Warnings;
import dev.orrery.server.internal.disk.Storage;
import dev.orrery.server.internal.format.Batches;
import dev.orrery.server.internal.format.DatasetRecord;
import dev.orrery.server.internal.format.JournalEntry;
import dev.orrery.server.internal.format.Keys;
import dev.orrery.server.internal.format.PublisherRecord;
import dev.orrery.server.internal.format.StagedImport;
import dev.orrery.server.internal.store.BatchValidator;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.Edit;
import dev.orrery.server.internal.store.LimitCheck;
import dev.orrery.time.JulianDate;
import io.netty.util.concurrent.EventExecutor;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One dataset's journal. An entry is appended, synced, and applied after those before it. A start applies again
 * whatever the last checkpoint lacks, by the same code. On the dataset's thread.
 */
final class Ledger {

    private static final CompletableFuture<Boolean> DONE = CompletableFuture.completedFuture(true);
    private static final int SLOTS_EXPIRED_AT_ONCE = 2048;

    /** {@code edits} is the decoded form of an entry's batches. */
    private record Pending(
            long number,
            JournalEntry entry,
            List<Edit> edits,
            CompletableFuture<?> synced,
            CompletableFuture<List<String>> answer) {}

    private final String name;
    private final Keys keys;
    private final Limits limits;
    private final EventExecutor thread;
    private final @Nullable Durability durability;
    private final @Nullable Checkpoints checkpoints;
    private final Deque<Pending> pending = new ArrayDeque<>();

    private volatile @Nullable Dataset dataset;
    private volatile boolean emptied;
    private Publishers publishers = new Publishers();
    private long appended;
    private long applied;
    private int appliedParts;
    private boolean applying;

    Ledger(String name, Limits limits, EventExecutor thread, @Nullable Durability durability) {
        this.name = name;
        this.keys = new Keys(name);
        this.limits = limits;
        this.thread = thread;
        this.durability = durability;
        this.checkpoints = durability == null ? null : new Checkpoints(name, durability, thread);
    }

    /** Null before the first write, and after a deletion. Safe to compare with null from any thread. */
    @Nullable
    Dataset dataset() {
        return dataset;
    }

    /** From any thread: whether there is a dataset, or soon may be. */
    boolean isInUse() {
        return !emptied;
    }

    /** Loads the checkpoint, and completes once the journal after it has been applied. */
    CompletableFuture<?> recover(Storage storage) throws IOException {
        storage.scan(RECORDS, keys.of(Keys.DATASET), keys.end(Keys.DATASET), (key, value) -> {
            DatasetRecord record = DatasetRecord.parseFrom(value);
            appended = applied = record.getApplied();
            appliedParts = record.getAppliedParts();
            Dataset restored = Dataset.of(name, limits, record);
            requireNonNull(checkpoints).follow(restored).restore(record);
            dataset = restored;
            return true;
        });
        List<PublisherRecord> stored = new ArrayList<>();
        storage.scan(
                RECORDS,
                keys.of(Keys.PUBLISHER),
                keys.end(Keys.PUBLISHER),
                (key, value) -> stored.add(PublisherRecord.parseFrom(value)));
        publishers.restore(stored);
        List<CompletableFuture<?>> answers = new ArrayList<>();
        storage.scan(JOURNAL, keys.of(Keys.JOURNAL, applied + 1), keys.end(Keys.JOURNAL), (key, value) -> {
            JournalEntry entry = JournalEntry.parseFrom(value);
            appended = Keys.lastNumber(key);
            Pending again = new Pending(appended, entry, decode(entry.getBatches()), DONE, new CompletableFuture<>());
            // What was refused then is refused again now. Only a fault of the server's own stops the start.
            answers.add(again.answer().exceptionally(failure -> {
                if (Refused.of(failure).status() >= 500) {
                    throw Refused.of(failure);
                }
                return List.of();
            }));
            return pending.add(again);
        });
        applyWhatIsSynced();
        return CompletableFuture.allOf(answers.toArray(new CompletableFuture<?>[0]));
    }

    private List<Edit> decode(Batches batches) {
        return batches.getBatchesList().stream()
                .flatMap(batch -> BatchValidator.validate(batch, limits).stream())
                .toList();
    }

    /** Completes with warnings once the entry is synced and applied. {@code bytes} is the entry serialised, if there is a disk. */
    CompletableFuture<List<String>> append(JournalEntry entry, List<Edit> edits, byte[] bytes) {
        long number = ++appended;
        emptied = false;
        byte[] key = keys.of(Keys.JOURNAL, number);
        CompletableFuture<?> synced = durability == null
                ? DONE
                : durability
                        .disk()
                        .write(changes -> changes.put(JOURNAL, key, bytes), changes -> changes.delete(JOURNAL, key));
        Pending write = new Pending(number, entry, edits, synced, new CompletableFuture<>());
        pending.add(write);
        if (synced.isDone()) {
            applyWhatIsSynced();
        } else {
            synced.whenCompleteAsync((done, failure) -> applyWhatIsSynced(), thread);
        }
        return write.answer();
    }

    /** Completes when everything that has been appended so far is answered. */
    private CompletableFuture<?> settled() {
        return pending.isEmpty() ? DONE : pending.getLast().answer().handle((warnings, failure) -> true);
    }

    private void applyWhatIsSynced() {
        while (!applying && !pending.isEmpty() && pending.getFirst().synced().isDone()) {
            Pending write = pending.getFirst();
            applying = true;
            CompletableFuture<?> finished = write.synced()
                    .thenCompose(synced -> roomToApply())
                    .thenCompose(room -> apply(write))
                    .whenComplete((warnings, failure) -> finish(write, warnings, failure));
            if (!finished.isDone()) {
                finished.whenCompleteAsync((done, failure) -> applyWhatIsSynced(), thread);
            }
        }
    }

    private void finish(Pending write, @Nullable List<String> warnings, @Nullable Throwable failure) {
        applied = write.number();
        appliedParts = 0;
        if (checkpoints == null) {
            publishers.forgetChanges();
        } else {
            checkpoints.noteUnsaved(1L + write.entry().getSerializedSize());
            if (write.entry().hasStaged()) {
                checkpoints.noteImportFinished(write.entry().getStaged().getId());
            }
        }
        pending.remove();
        emptied = dataset == null && pending.isEmpty();
        applying = false;
        // An entry that met damage leaves the journal at once, so that it cannot stop the next start.
        checkpointIf(saver ->
                saver.isDue() || (failure != null && Refused.of(failure).status() == 500));
        if (failure == null) {
            write.answer().complete(requireNonNull(warnings));
        } else {
            write.answer().completeExceptionally(failure);
        }
    }

    /** Unsaved samples cannot leave memory, so applying waits for a checkpoint that has fallen a whole turn behind. */
    private CompletableFuture<?> roomToApply() {
        Checkpoints saver = checkpoints;
        if (saver == null || !saver.isDue()) {
            return DONE;
        }
        return saver.writing().thenRun(() -> {
            if (saver.writing().isDone()) {
                saver.begin(dataset, publishers, applied, appliedParts);
            }
        });
    }

    private void checkpointIf(Predicate<Checkpoints> wanted) {
        if (checkpoints != null && !applying && checkpoints.writing().isDone() && wanted.test(checkpoints)) {
            checkpoints.begin(dataset, publishers, applied, appliedParts);
        }
    }

    /** Called now and then. It saves soon after a deletion, whose space is freed only then, and otherwise if {@code anyway}. */
    void maintain(boolean anyway) {
        checkpointIf(saver -> saver.isDue() || saver.wouldFreeSpace() || (anyway && saver.hasUnsaved()));
    }

    /** Completes when everything is applied and saved. Fails if the disk is failing. */
    CompletableFuture<?> save() {
        return settled().thenCompose(done -> {
            Checkpoints saver = checkpoints;
            if (saver == null || isSaved()) {
                return DONE;
            }
            if (saver.isFailing()) {
                throw new Refused(507, "the disk takes no checkpoint");
            }
            maintain(true);
            return saver.writing().thenComposeAsync(written -> save().thenApply(saved -> true), thread);
        });
    }

    private boolean isSaved() {
        return pending.isEmpty()
                && (checkpoints == null || (checkpoints.writing().isDone() && !checkpoints.hasUnsaved()));
    }

    /** Whether nothing would be lost by forgetting this ledger. */
    boolean isVacant() {
        return dataset == null && isSaved();
    }

    private CompletableFuture<List<String>> apply(Pending write) {
        JournalEntry entry = write.entry();
        return switch (entry.getKindCase()) {
            case BATCHES -> applyBatches(write);
            case STAGED ->
                (appliedParts > 0 ? DONE : checkParts(entry.getStaged(), 0, limitCheck()))
                        .thenCompose(fits -> applyParts(entry.getStaged(), new Warnings()));
            case SETTINGS -> {
                created().setSettings(entry.getSettings());
                yield CompletableFuture.completedFuture(List.of());
            }
            case CUT_OFF -> expire(JulianDate.ofTaiNanos(entry.getCutOff()), 0);
            case DROP -> {
                drop();
                yield CompletableFuture.completedFuture(List.of());
            }
            case KIND_NOT_SET ->
                throw new Refused(500, "entry " + write.number() + " of the journal is of an unknown kind");
        };
    }

    private LimitCheck limitCheck() {
        return new LimitCheck(dataset == null ? new EntityCollection() : dataset.entities(), limits);
    }

    private Dataset created() {
        if (dataset == null) {
            Dataset made = new Dataset(name, limits);
            if (checkpoints != null) {
                checkpoints.follow(made);
            }
            dataset = made;
        }
        return dataset;
    }

    private CompletableFuture<List<String>> applyBatches(Pending write) {
        List<Batch> batches = write.entry().getBatches().getBatchesList();
        Batch first = batches.isEmpty() ? Batch.getDefaultInstance() : batches.get(0);
        if (publishers.hasApplied(first)) {
            return CompletableFuture.completedFuture(List.of());
        }
        return DONE.thenCompose(start -> {
                    LimitCheck check = limitCheck();
                    long ids = batches.stream().mapToLong(Batch::getIdsCount).sum();
                    for (Batch batch : batches) {
                        ids -= batch.getIdsCount();
                        check.add(batch, ids);
                    }
                    return applyEdits(write.edits());
                })
                .whenComplete((warnings, failure) ->
                        publishers.answered(first, write.number(), failure == null ? null : Refused.of(failure)));
    }

    private CompletableFuture<List<String>> applyEdits(List<Edit> edits) {
        long before = checkpoints == null ? 0 : checkpoints.bytesLoaded();
        return created().applyWhenLoaded(edits).whenComplete((warnings, failure) -> {
            if (checkpoints != null) {
                checkpoints.noteUnsaved(checkpoints.bytesLoaded() - before);
            }
        });
    }

    private CompletableFuture<Boolean> checkParts(StagedImport staged, int part, LimitCheck check) {
        return part == staged.getParts()
                ? DONE
                : Import.read(requireNonNull(durability).disk(), staged, part)
                        .thenComposeAsync(
                                batches -> {
                                    batches.getBatchesList().forEach(batch -> check.add(batch, Integer.MAX_VALUE));
                                    return checkParts(staged, part + 1, check);
                                },
                                thread)
                        .whenCompleteAsync((fits, failure) -> {}, thread);
    }

    /** A part at a time, with ticks and checkpoints in between. After a crash it goes on where the checkpoint says. */
    private CompletableFuture<List<String>> applyParts(StagedImport staged, Warnings warnings) {
        if (appliedParts == staged.getParts()) {
            return CompletableFuture.completedFuture(warnings.toList());
        }
        return Import.read(requireNonNull(durability).disk(), staged, appliedParts)
                .thenApply(this::decode)
                .whenCompleteAsync((edits, failure) -> {}, thread)
                .thenCompose(this::applyEdits)
                .thenCompose(found -> {
                    found.forEach(warnings::add);
                    appliedParts++;
                    requireNonNull(checkpoints)
                            .noteUnsaved(requireNonNull(durability).partBytes());
                    return roomToApply();
                })
                .thenCompose(room -> applyParts(staged, warnings));
    }

    private CompletableFuture<List<String>> expire(JulianDate cutOff, int fromSlot) {
        Dataset current = dataset;
        if (current == null || fromSlot >= current.slotCount()) {
            return CompletableFuture.completedFuture(List.of());
        }
        int toSlot = Math.min(current.slotCount(), fromSlot + SLOTS_EXPIRED_AT_ONCE);
        return current.expire(cutOff, fromSlot, toSlot).thenComposeAsync(done -> expire(cutOff, toSlot), thread);
    }

    private void drop() {
        if (dataset == null) {
            throw Datasets.missing(name);
        }
        dataset.close(new Refused(410, "the dataset " + Text.quote(name) + " was deleted"));
        dataset = null;
        publishers = new Publishers();
        if (checkpoints != null) {
            checkpoints.drop();
        }
    }
}
