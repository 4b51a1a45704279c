package dev.orrery.server.internal.archive;

import static dev.orrery.server.internal.disk.Storage.Area.RECORDS;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.Property;
import dev.orrery.property.internal.SampleChunk;
import dev.orrery.property.internal.SampleSeries;
import dev.orrery.property.internal.SeriesAccess;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.disk.Storage;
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
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Follows what changes in one dataset, and turns that into a checkpoint's writes. On the dataset's thread. */
public final class Archive implements StoreListener {
    private final Dataset dataset;
    private final Keys keys;
    private final Storage storage;
    private final Pager pager;
    private final Map<String, List<PagedSeries>> seriesByEntity = new HashMap<>();
    private final Executor thread;
    private final Executor compressor;
    private final BitSet changedSlots = new BitSet();
    private final Set<String> removedIds = new HashSet<>();
    private final List<PagedSeries> changedSeries = new ArrayList<>();
    private long lastSeries;
    private boolean removals;

    /** The slices under way. Each snapshot builds on the one before, so after a failure only the journal can be trusted. */
    private CompletableFuture<?> work = CompletableFuture.completedFuture(true);

    /** What a checkpoint writes, which may be tried any number of times, and what to do here once it has. */
    public record Snapshot(Storage.Write write, Runnable saved, boolean freesSpace) {}

    public Archive(Dataset dataset, Disk disk, CacheBudget budget, Executor thread) {
        this.dataset = dataset;
        this.thread = thread;
        this.compressor = disk.readers();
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

    /** How many have had samples saved. */
    public int entities() {
        return seriesByEntity.size();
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
        changedSlots.set(slot);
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
        changedSlots.clear(slot);
        removedIds.add(id);
        removals = true;
    }

    @Override
    public void closed(Refused reason) {
        pager.cache.close();
    }

    /**
     * Takes what has changed, as it is now. Ticks go on meanwhile and writes wait. It completes on the dataset's thread,
     * and if it fails so do all later ones.
     */
    public CompletableFuture<Snapshot> snapshot() {
        CheckpointWrite write = new CheckpointWrite(keys, storage);
        CompletableFuture<Snapshot> snapshot = work.thenCompose(sound -> addEntities(write))
                .thenCompose(entities -> {
                    List<PagedSeries> changed = List.copyOf(changedSeries);
                    changedSeries.clear();
                    return Slices.forEach(changed, thread, write::add);
                })
                .thenApply(series -> {
                    Snapshot whole = new Snapshot(write, () -> work = finish(write), removals);
                    removals = false;
                    return whole;
                });
        work = snapshot.thenApply(whole -> true);
        dataset.holdWritesUntil(work);
        CompletableFuture<Snapshot> compressed = snapshot.thenApplyAsync(
                whole -> {
                    write.compress();
                    return whole;
                },
                compressor);
        return compressed.whenCompleteAsync((whole, failure) -> {}, thread);
    }

    private CompletableFuture<?> addEntities(CheckpointWrite write) {
        List<String> gone = removedIds.stream()
                .filter(id -> dataset.entities().get(id) == null)
                .toList();
        List<Entity> changed = changedSlots.stream()
                .mapToObj(slot -> requireNonNull(dataset.entity(slot)))
                .toList();
        removedIds.clear();
        changedSlots.clear();
        EntityCodec codec = new EntityCodec();
        return Slices.forEach(gone, thread, id -> {
                    write.add(id, null);
                    keepOnly(id, Set.of());
                })
                .thenCompose(removed -> Slices.forEach(changed, thread, entity -> add(entity, codec, write)));
    }

    private void add(Entity entity, EntityCodec codec, CheckpointWrite write) {
        Set<PagedSeries> kept = new HashSet<>();
        EntityRecord record = codec.encode(entity, (key, samples) -> {
            PagedSeries series = paged(entity.id(), key, SeriesAccess.of(samples));
            kept.add(series);
            return series.id;
        });
        write.add(entity.id(), record.toByteArray());
        keepOnly(entity.id(), kept);
    }

    /** Deletes whatever other series an entity had. */
    private void keepOnly(String id, Set<PagedSeries> kept) {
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

    private CompletableFuture<?> finish(CheckpointWrite written) {
        return Slices.forEach(written.series(), thread, change -> {
            for (SampleChunk chunk : change.chunks()) {
                if (chunk.finishSaving()) {
                    pager.cache.add(change.series(), chunk);
                }
            }
            change.series().finishSaving();
            pager.cache.trim(null);
        });
    }
}
