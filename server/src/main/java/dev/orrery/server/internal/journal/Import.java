package dev.orrery.server.internal.journal;

import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.Update;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.format.Batches;
import dev.orrery.server.internal.format.JournalEntry;
import dev.orrery.server.internal.format.StagedImport;
import dev.orrery.server.internal.store.BatchValidator;
import dev.orrery.server.internal.store.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Collects a file's batches on the thread that reads it. Each is validated as it comes. A large import goes to disk in
 * parts, which mean nothing until the one journal entry that names them; so it is all there, or not at all.
 */
public final class Import implements Consumer<Batch> {
    /** In place of the size of a part, for a server that keeps nothing on disk. */
    static final long NOT_STORED = Long.MAX_VALUE;

    private final Journal journal;
    private final String dataset;
    private final long mostPartBytes;
    private final Limits limits;
    private final long id = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
    private Batches.Builder part = Batches.newBuilder();
    private final List<Edit> edits = new ArrayList<>();
    private long partBytes;
    private int parts;
    private CompletableFuture<?> lastWrite = CompletableFuture.completedFuture(true);

    Import(Journal journal, String dataset, long mostPartBytes, Limits limits) {
        this.journal = journal;
        this.dataset = dataset;
        this.mostPartBytes = mostPartBytes;
        this.limits = limits;
    }

    /** Throws {@link Refused} if the batch is bad or the disk is. */
    @Override
    public void accept(Batch batch) {
        edits.addAll(BatchValidator.validate(batch, limits));
        if (mostPartBytes == NOT_STORED) {
            part.addBatches(withoutColumns(batch));
            return;
        }
        part.addBatches(batch);
        // A small batch costs more as objects than as bytes.
        partBytes += batch.getSerializedSize() + 64L * batch.getUpdatesCount();
        if (partBytes >= mostPartBytes) {
            stage();
        }
    }

    /** The edits have the samples. The rest is still needed for the limits, and a second copy of a whole file is not. */
    private static Batch withoutColumns(Batch batch) {
        Batch.Builder outline = batch.toBuilder();
        for (int i = 0; i < batch.getUpdatesCount(); i++) {
            if (batch.getUpdates(i).hasSamples()) {
                outline.setUpdates(
                        i,
                        Update.newBuilder()
                                .setSamples(batch.getUpdates(i).getSamples().toBuilder()
                                        .clearTimes()
                                        .clearValues()));
            }
        }
        return outline.build();
    }

    private void stage() {
        byte[] value = part.build().toByteArray();
        awaitLastWrite();
        lastWrite = journal.stage(dataset, id, parts++, value);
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

    /**
     * Applies everything so far, and completes with warnings. On the thread that filled the import, since it may wait
     * for the disk.
     */
    public CompletableFuture<List<String>> commit() {
        JournalEntry.Builder entry = Entry.under(limits);
        if (parts == 0) {
            return journal.append(
                    dataset, Entry.unserialised(entry.setBatches(part).build(), edits));
        }
        stage();
        awaitLastWrite();
        entry.setStaged(StagedImport.newBuilder().setId(id).setParts(parts));
        return journal.append(dataset, Entry.of(entry.build(), List.of()));
    }

    /** For an import that will never be committed. */
    public void discard() {
        if (parts > 0) {
            journal.discard(dataset, id);
        }
    }
}
