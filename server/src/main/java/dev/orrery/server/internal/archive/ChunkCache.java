package dev.orrery.server.internal.archive;

import dev.orrery.property.internal.SampleChunk;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One dataset's saved chunks that are in memory, evicted by second chance. On the dataset's thread. */
final class ChunkCache {
    private record Entry(PagedSeries series, SampleChunk chunk) {}

    private final CacheBudget budget;
    private final Executor thread;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private final AtomicBoolean trimAsked = new AtomicBoolean();
    private long bytes;
    /** No sample after this time is only on disk, so a write beyond it needs nothing loaded. */
    private long latestOnDisk = Long.MIN_VALUE;

    ChunkCache(CacheBudget budget, Executor thread) {
        this.budget = budget;
        this.thread = thread;
        budget.caches().add(this);
    }

    long latestOnDisk() {
        return latestOnDisk;
    }

    void noteOnDisk(long time) {
        latestOnDisk = Math.max(latestOnDisk, time);
    }

    void add(PagedSeries series, SampleChunk chunk) {
        if (!budget.caches().contains(this)) {
            return; // a load or a checkpoint has outlived the dataset
        }
        if (chunk.cachedBytes == 0) {
            entries.add(new Entry(series, chunk));
        }
        count(chunk, chunk.bytes());
    }

    private void count(SampleChunk chunk, int newBytes) {
        bytes += newBytes - chunk.cachedBytes;
        budget.count(newBytes - chunk.cachedBytes);
        chunk.cachedBytes = newBytes;
    }

    /**
     * Past the budget, every dataset gives up the same share of what it has, so an idle one's chunks fade away.
     *
     * @param spared a series that is being read, whose cursors eviction would move
     */
    void trim(@Nullable PagedSeries spared) {
        long used = budget.used();
        if (used > budget.limit()) {
            double kept = 0.95 * (double) budget.limit() / (double) used;
            budget.caches().stream().filter(other -> !other.equals(this)).forEach(other -> other.trimLater(kept));
            evict(kept, spared);
        }
    }

    private void trimLater(double kept) {
        if (!trimAsked.getAndSet(true)) {
            thread.execute(() -> {
                trimAsked.set(false);
                evict(kept, null);
            });
        }
    }

    private void evict(double kept, @Nullable PagedSeries spared) {
        long target = (long) ((double) bytes * kept);
        Set<PagedSeries> thinned = new HashSet<>();
        for (int turns = 2 * entries.size(); bytes > target && turns > 0; turns--) {
            Entry entry = entries.remove();
            if (entry.chunk().used || entry.series().equals(spared)) {
                entry.chunk().used = false;
                entries.add(entry);
            } else {
                count(entry.chunk(), 0);
                noteOnDisk(entry.series().samples.evict(entry.chunk()));
                thinned.add(entry.series());
            }
        }
        thinned.forEach(PagedSeries::joinPlaceholders);
    }

    void close() {
        budget.caches().remove(this);
        budget.count(-bytes);
        bytes = 0;
        entries.clear();
    }
}
