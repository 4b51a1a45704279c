package dev.orrery.server.internal.archive;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The bytes that all datasets' cached chunks may take together. Each dataset evicts its own, on its own thread. */
public final class CacheBudget {
    private final long limit;
    private final AtomicLong used = new AtomicLong();
    private final Set<ChunkCache> caches = ConcurrentHashMap.newKeySet();

    public CacheBudget(long limit) {
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    public long used() {
        return used.get();
    }

    void count(long bytes) {
        used.addAndGet(bytes);
    }

    Set<ChunkCache> caches() {
        return caches;
    }
}
