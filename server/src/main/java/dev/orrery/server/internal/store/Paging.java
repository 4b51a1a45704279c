package dev.orrery.server.internal.store;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Lets a dataset be read without its thread waiting for the disk. */
public interface Paging {
    /** For a dataset that is wholly in memory. */
    Paging NONE = new Paging() {
        @Override
        public <T> CompletableFuture<T> read(int direction, Supplier<T> read) {
            return CompletableFuture.supplyAsync(read, Runnable::run);
        }

        @Override
        public long latestOnDisk() {
            return Long.MIN_VALUE;
        }
    };

    /**
     * Runs a read at once. If it meets samples that are only on disk they seem absent, are loaded by another thread,
     * and the read is run again; so it must change nothing that matters. The future completes on the dataset's thread,
     * straight after the run that had everything.
     *
     * @param direction 1 or -1 to read ahead for a clock that moves that way, or 0
     */
    <T> CompletableFuture<T> read(int direction, Supplier<T> read);

    /** No sample after this time is only on disk. */
    long latestOnDisk();
}
