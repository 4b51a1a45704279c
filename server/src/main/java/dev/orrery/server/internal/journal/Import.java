package dev.orrery.server.internal.journal;

import static dev.orrery.server.internal.disk.Storage.Area.JOURNAL;
import static java.util.Objects.requireNonNull;

import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.disk.Storage;
import dev.orrery.server.internal.format.Batches;
import dev.orrery.server.internal.format.JournalEntry;
import dev.orrery.server.internal.format.Keys;
import dev.orrery.server.internal.format.StagedImport;
import dev.orrery.server.internal.store.BatchValidator;
import dev.orrery.server.internal.store.Edit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects a file's batches on the thread that reads it. Each is validated as it comes. A large import goes to disk in
 * parts, which mean nothing until the one journal entry that names them; so it is all there, or not at all.
 */
public final class Import implements Consumer<Batch> {
    private final @Nullable Durability durability;
    private final Limits limits;
    private final long id = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
    private Batches.Builder part = Batches.newBuilder();
    private final List<Edit> edits = new ArrayList<>();
    private long partBytes;
    private int parts;
    private CompletableFuture<?> lastWrite = CompletableFuture.completedFuture(true);

    Import(@Nullable Durability durability, Limits limits) {
        this.durability = durability;
        this.limits = limits;
    }

    /** Throws {@link Refused} if the batch is bad or the disk is. */
    @Override
    public void accept(Batch batch) {
        edits.addAll(BatchValidator.validate(batch, limits));
        part.addBatches(batch);
        // A small batch costs more as objects than as bytes.
        partBytes += batch.getSerializedSize() + 64L * batch.getUpdatesCount();
        if (durability != null && partBytes >= durability.partBytes()) {
            stage(durability.disk());
        }
    }

    private void stage(Disk disk) {
        byte[] key = Keys.STAGED.of(Keys.PART, id, parts++);
        byte[] value = part.build().toByteArray();
        awaitLastWrite();
        lastWrite = disk.write(changes -> changes.put(JOURNAL, key, value));
        part = Batches.newBuilder();
        edits.clear();
        partBytes = 0;
    }

    private void awaitLastWrite() {
        try {
            lastWrite.join();
        } catch (CompletionException e) {
            throw Refused.of(e);
        }
    }

    /** The entry that applies everything so far. */
    JournalEntry finish() {
        if (parts == 0) {
            return JournalEntry.newBuilder().setBatches(part).build();
        }
        stage(requireNonNull(durability).disk());
        awaitLastWrite();
        return JournalEntry.newBuilder()
                .setStaged(StagedImport.newBuilder().setId(id).setParts(parts))
                .build();
    }

    /** The decoded form of an import that is not staged. */
    List<Edit> edits() {
        return edits;
    }

    /** For an import that will never be written. */
    public void discard() {
        if (durability != null && parts > 0) {
            durability
                    .disk()
                    .write(deletion(id))
                    .thenRun(() -> reclaim(requireNonNull(durability).disk()));
        }
    }

    static Storage.Write deletion(long id) {
        return changes ->
                changes.deleteRange(JOURNAL, Keys.STAGED.of(Keys.PART, id), Keys.STAGED.of(Keys.PART, id + 1));
    }

    static void reclaim(Disk disk) {
        disk.reclaimSoon("", Keys.STAGED.start(), Keys.STAGED.end());
    }

    /** Reads a part back, on one of the disk's threads. */
    static CompletableFuture<Batches> read(Disk disk, StagedImport staged, int part) {
        return CompletableFuture.supplyAsync(
                () -> {
                    List<Batches> found = new ArrayList<>();
                    try {
                        disk.storage()
                                .scan(
                                        JOURNAL,
                                        Keys.STAGED.of(Keys.PART, staged.getId(), part),
                                        Keys.STAGED.of(Keys.PART, staged.getId(), part + 1L),
                                        (key, value) -> found.add(Batches.parseFrom(value)));
                    } catch (IOException e) {
                        throw new Refused(
                                500, "part " + (part + 1) + " of an import is damaged on disk: " + e.getMessage());
                    }
                    return found.stream()
                            .findFirst()
                            .orElseThrow(() ->
                                    new Refused(500, "part " + (part + 1) + " of an import is missing from the disk"));
                },
                disk.readers());
    }
}
