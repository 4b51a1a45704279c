package dev.orrery.server.internal.archive;

import static dev.orrery.server.internal.disk.Storage.Area.RECORDS;

import dev.orrery.property.internal.Cells;
import dev.orrery.property.internal.SampleChunk;
import dev.orrery.server.internal.disk.Storage;
import dev.orrery.server.internal.format.ChunkCodec;
import dev.orrery.server.internal.format.Keys;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entities and samples of one checkpoint. The dataset's thread fills it, without copying any samples, and another
 * compresses them, so that the thread that writes is soon free for the journal again.
 */
final class CheckpointWrite implements Storage.Write {
    private static final int MOST_SINGLE_DELETIONS = 16;

    /** No record means that the entity is gone. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record EntityChange(String id, byte @Nullable [] record) {}

    /**
     * @param cells what each of the chunks has lent
     * @param first above {@code last} if the series is empty
     */
    record SeriesChange(
            long id,
            PagedSeries series,
            List<SampleChunk> chunks,
            List<Cells> cells,
            List<long[]> deletions,
            long first,
            long last) {}

    private final Keys keys;
    private final Storage storage;
    private final List<EntityChange> entities = new ArrayList<>();
    private final List<SeriesChange> series = new ArrayList<>();

    /** For each of the cells of each series in turn. */
    private final List<byte[]> compressed = new ArrayList<>();

    CheckpointWrite(Keys keys, Storage storage) {
        this.keys = keys;
        this.storage = storage;
    }

    void add(String id, byte @Nullable [] record) {
        entities.add(new EntityChange(id, record));
    }

    void add(PagedSeries changed) {
        List<SampleChunk> chunks = changed.samples.beginSaving();
        boolean empty = changed.samples.isEmpty();
        series.add(new SeriesChange(
                changed.id,
                changed,
                List.copyOf(chunks),
                chunks.size() == 1
                        ? List.of(chunks.get(0).lend())
                        : chunks.stream().map(SampleChunk::lend).toList(),
                changed.beginSaving(),
                empty ? Long.MAX_VALUE : changed.samples.firstTime(),
                empty ? Long.MIN_VALUE : changed.samples.lastTime()));
    }

    List<SeriesChange> series() {
        return series;
    }

    /** Call this once, when it is full and before it is written. */
    void compress() {
        series.sort(Comparator.comparingLong(SeriesChange::id));
        ChunkCodec codec = new ChunkCodec();
        for (SeriesChange change : series) {
            for (Cells cells : change.cells()) {
                compressed.add(codec.encode(cells));
            }
        }
    }

    /** Chunks and spans each go in the order of their keys, in which the store takes them several times faster. */
    @Override
    public void addTo(Storage.Changes changes) throws IOException {
        for (EntityChange entity : entities) {
            byte[] record = entity.record();
            if (record == null) {
                changes.delete(RECORDS, keys.of(Keys.ENTITY, entity.id()));
            } else {
                changes.put(RECORDS, keys.of(Keys.ENTITY, entity.id()), record);
            }
        }
        Iterator<byte[]> chunks = compressed.iterator();
        for (SeriesChange change : series) {
            writeChunks(change, chunks, changes);
        }
        for (SeriesChange change : series) {
            writeSpan(change, changes);
        }
    }

    private void writeChunks(SeriesChange change, Iterator<byte[]> chunks, Storage.Changes changes) throws IOException {
        for (long[] starts : change.deletions()) {
            deleteChunks(change.id(), starts[0], starts[1], changes);
        }
        for (Cells cells : change.cells()) {
            changes.put(RECORDS, keys.of(Keys.CHUNK, change.id(), cells.firstTime()), chunks.next());
        }
    }

    private void writeSpan(SeriesChange change, Storage.Changes changes) throws IOException {
        byte[] key = keys.of(Keys.SERIES, change.id());
        if (change.first() > change.last()) {
            changes.delete(RECORDS, key);
        } else {
            ByteBuffer span = ByteBuffer.allocate(16).putLong(change.first()).putLong(change.last());
            changes.put(RECORDS, key, span.array());
        }
    }

    /** Key by key where there are few, since thousands of range deletions would slow every read until they are compacted. */
    private void deleteChunks(long series, long first, long last, Storage.Changes changes) throws IOException {
        byte[] from = keys.of(Keys.CHUNK, series, first);
        byte[] to = keys.of(Keys.CHUNK, series, last + 1);
        List<byte[]> found;
        try {
            found = first == last ? List.of(from) : storage.keys(RECORDS, from, to, MOST_SINGLE_DELETIONS);
        } catch (IOException damaged) {
            found = List.of(); // deleting is the remedy for damage, so it must not need to read
        }
        if (found.isEmpty() || found.size() == MOST_SINGLE_DELETIONS) {
            changes.deleteRange(RECORDS, from, to);
            return;
        }
        for (byte[] key : found) {
            changes.delete(RECORDS, key);
        }
    }
}
