package dev.orrery.server.internal.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorted keys and values on a disk. This is the boundary at which a write is, or is not, durable. */
public interface Storage extends AutoCloseable {
    /** Journals are written once and soon deleted, so they are kept apart from the records that last. */
    enum Area {
        JOURNAL,
        RECORDS
    }

    /** Collects changes that are to be written together. */
    interface Changes {
        void put(Area area, byte[] key, byte[] value) throws IOException;

        void delete(Area area, byte[] key) throws IOException;

        /** From one key up to, but not including, another. */
        void deleteRange(Area area, byte[] from, byte[] to) throws IOException;
    }

    interface Write {
        void addTo(Changes changes) throws IOException;
    }

    /** Returns whether to go on. */
    interface Visitor {
        boolean visit(byte[] key, byte[] value) throws IOException;
    }

    /** A value, and the key that follows its own, if any does below the bound. */
    @SuppressWarnings("ArrayRecordComponent") // only ever read
    record Found(byte[] key, byte[] value, byte @Nullable [] nextKey) {}

    /** Applies the changes whole or not at all, and returns once they are synced. From one thread. */
    void write(Write write) throws IOException;

    /** Visits the values from one key up to another, in order. */
    void scan(Area area, byte[] from, byte[] to, Visitor visitor) throws IOException;

    /** The keys alone, whether or not their values are sound. */
    List<byte[]> keys(Area area, byte[] from, byte[] to, int limit) throws IOException;

    /** The last record with a key no greater than {@code key} and no less than {@code from}, if any. */
    @Nullable
    Found floor(byte[] from, byte[] key, byte[] to) throws IOException;

    /** Gives the space of deleted keys in a range back to the file system. It may take long. */
    void reclaim(byte[] from, byte[] to) throws IOException;

    /** Makes a consistent copy in a new folder on the same file system. */
    void copyTo(Path folder) throws IOException;

    /** After a write has failed: tries to make writing possible again. Reads go on if it cannot. */
    void recover() throws IOException;

    @Override
    void close();
}
