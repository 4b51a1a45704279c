package dev.orrery.server.internal.archive;

import static dev.orrery.server.internal.disk.Storage.Area.RECORDS;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.Property;
import dev.orrery.property.Samples;
import dev.orrery.property.internal.SampleChunk;
import dev.orrery.property.internal.SampleSeries;
import dev.orrery.property.internal.SeriesAccess;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.disk.Storage;
import dev.orrery.server.internal.format.ChunkCodec;
import dev.orrery.server.internal.format.DatasetRecord;
import dev.orrery.server.internal.format.EntityRecord;
import dev.orrery.server.internal.format.Keys;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.Edit;
import dev.orrery.server.internal.store.PropertyEditor;
import dev.orrery.server.internal.store.StoreListener;
import dev.orrery.time.TimeInterval;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Follows what changes in one dataset, and turns that into a checkpoint's writes. On the dataset's thread. */
public final class Archive implements StoreListener {
    private static final int MOST_SINGLE_DELETIONS = 16;

    private final Dataset dataset;
    private final Keys keys;
    private final Storage storage;
    private final Pager pager;
    private final Map<String, List<PagedSeries>> seriesByEntity = new HashMap<>();
    private final Set<String> changedEntities = new HashSet<>();
    private final Set<PagedSeries> changedSeries = new HashSet<>();
    private long lastSeries;

    private boolean removals;

    /** What a checkpoint writes, which may be tried any number of times, and what to do here once it has. */
    public record Snapshot(Storage.Write write, Runnable saved, boolean freesSpace) {}

    public Archive(Dataset dataset, Disk disk, CacheBudget budget, Executor thread) {
        this.dataset = dataset;
        this.keys = new Keys(dataset.name());
        this.storage = disk.storage();
        this.pager = new Pager(dataset.name(), disk, budget, thread);
        dataset.setPaging(pager);
        dataset.listen(this);
    }

    /** Reads the entities, and no samples, so that this takes no longer for a long history. */
    public void restore(DatasetRecord record) throws IOException {
        lastSeries = record.getLastSeries();
        Map<Long, SampleSeries> byId = new HashMap<>();
        storage.scan(RECORDS, keys.of(Keys.ENTITY), keys.end(Keys.ENTITY), (key, value) -> {
            EntityRecord entity = EntityRecord.parseFrom(value);
            EntityCodec.decode(entity, dataset, (id, property, samples) -> {
                byId.put(id, SeriesAccess.of(samples));
                seriesByEntity
                        .computeIfAbsent(entity.getId(), unused -> new ArrayList<>(1))
                        .add(new PagedSeries(
                                id, SeriesAccess.of(samples), entity.getId(), property, pager, changedSeries));
            });
            return true;
        });
        storage.scan(RECORDS, keys.of(Keys.SERIES), keys.end(Keys.SERIES), (key, value) -> {
            SampleSeries samples = byId.get(Keys.lastNumber(key));
            if (samples == null) {
                throw new IOException("series " + Keys.lastNumber(key) + " belongs to no entity");
            }
            ByteBuffer span = ByteBuffer.wrap(value);
            samples.setStored(span.getLong(), span.getLong());
            pager.cache.noteOnDisk(samples.lastTime());
            return true;
        });
    }

    public long lastSeries() {
        return lastSeries;
    }

    /** Whether anything has been deleted since the last checkpoint. */
    public boolean hasRemovals() {
        return removals;
    }

    /** The bytes of chunks that have been loaded so far, for a caller who wants to know what a write loaded. */
    public long bytesLoaded() {
        return pager.bytesLoaded();
    }

    private void changed(int slot) {
        changedEntities.add(requireNonNull(dataset.entity(slot)).id());
    }

    @Override
    public void sampled(int slot, Edit.AddSamples edit, int from, int to, Property<?> series) {
        // A series that is paged reports its own samples, and plain ones leave the entity's record as it is.
        if (edit.interval() != null
                || edit.setsInterpolation()
                || SeriesAccess.of(requireNonNull(PropertyEditor.samplesOf(series)))
                                .backing()
                        == null) {
            changed(slot);
        }
    }

    @Override
    public void assigned(int slot, PropertyKey<?> key, @Nullable TimeInterval<Void> interval, Property<?> property) {
        changed(slot);
    }

    @Override
    public void removed(int slot, PropertyKey<?> key, @Nullable TimeInterval<Void> interval) {
        expired(slot);
    }

    @Override
    public void expired(int slot) {
        changed(slot);
        removals = true;
    }

    @Override
    public void availabilityChanged(int slot) {
        changed(slot);
    }

    @Override
    public void entityRemoved(int slot, String id) {
        changedEntities.add(id);
        removals = true;
    }

    @Override
    public void closed(Refused reason) {
        pager.cache.close();
    }

    /** Copies what has changed. Compressing it is left to the thread that writes. */
    public Snapshot snapshot() {
        List<Storage.Write> writes = new ArrayList<>();
        List<Runnable> saved = new ArrayList<>();
        changedEntities.forEach(id -> saveEntity(id, writes));
        changedSeries.forEach(series -> saveSeries(series, writes, saved));
        Snapshot snapshot = new Snapshot(
                changes -> {
                    for (Storage.Write write : writes) {
                        write.addTo(changes);
                    }
                },
                () -> {
                    saved.forEach(Runnable::run);
                    pager.cache.trim(null);
                },
                removals);
        changedEntities.clear();
        changedSeries.clear();
        removals = false;
        return snapshot;
    }

    private void saveEntity(String id, List<Storage.Write> writes) {
        Entity entity = dataset.entities().get(id);
        Set<PagedSeries> kept = new HashSet<>();
        if (entity == null) {
            writes.add(changes -> changes.delete(RECORDS, keys.of(Keys.ENTITY, id)));
        } else {
            EntityRecord record = EntityCodec.encode(entity, (key, samples) -> {
                PagedSeries series = paged(id, key, SeriesAccess.of(samples));
                kept.add(series);
                return series.id;
            });
            writes.add(changes -> changes.put(RECORDS, keys.of(Keys.ENTITY, id), record.toByteArray()));
        }
        List<PagedSeries> before =
                kept.isEmpty() ? seriesByEntity.remove(id) : seriesByEntity.put(id, List.copyOf(kept));
        for (PagedSeries series : requireNonNullElse(before, List.<PagedSeries>of())) {
            if (!kept.contains(series)) {
                series.samples.remove(Long.MIN_VALUE, Long.MAX_VALUE);
                removals = true;
            }
        }
    }

    private PagedSeries paged(String entity, PropertyKey<?> key, SampleSeries samples) {
        if (samples.backing() instanceof PagedSeries series) {
            return series;
        }
        PagedSeries series = new PagedSeries(++lastSeries, samples, entity, key, pager, changedSeries);
        series.changed();
        return series;
    }

    private void saveSeries(PagedSeries series, List<Storage.Write> writes, List<Runnable> saved) {
        SampleSeries samples = series.samples;
        List<SampleChunk> chunks = samples.beginSaving();
        List<long[]> deletions = series.beginSaving();
        List<Samples> copies = chunks.stream()
                .map(chunk -> new Samples(chunk.copyTimes(), chunk.copyRows(samples.width), samples.width))
                .toList();
        byte[] span = samples.isEmpty()
                ? null
                : ByteBuffer.allocate(16)
                        .putLong(samples.firstTime())
                        .putLong(samples.lastTime())
                        .array();
        writes.add(changes -> {
            for (long[] starts : deletions) {
                deleteChunks(series.id, starts[0], starts[1], changes);
            }
            for (Samples copy : copies) {
                changes.put(RECORDS, keys.of(Keys.CHUNK, series.id, copy.taiNanos()[0]), ChunkCodec.encode(copy));
            }
            if (span == null) {
                changes.delete(RECORDS, keys.of(Keys.SERIES, series.id));
            } else {
                changes.put(RECORDS, keys.of(Keys.SERIES, series.id), span);
            }
        });
        saved.add(() -> {
            chunks.stream().filter(SampleChunk::finishSaving).forEach(chunk -> pager.cache.add(series, chunk));
            series.finishSaving();
        });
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
