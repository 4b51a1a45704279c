package dev.orrery.server.internal.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.server.internal.format.Checksums;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Checkpoint;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@link Storage} in RocksDB, with bounded native memory and a checksum of our own on every value. */
public final class RocksStorage implements Storage {
    private static final Logger LOG = LoggerFactory.getLogger(RocksStorage.class);
    private static final long MEMTABLE_BYTES = 32 << 20;
    /** Bounds what a start after a crash has to read again. */
    private static final long LOG_BYTES = 64 << 20;
    /** Room for what opening writes: the memtables that the log holds. */
    private static final long LEAST_FREE_BYTES = 8 << 20;

    static {
        RocksDB.loadLibrary();
    }

    private final Path folder;
    private final LRUCache blocks = new LRUCache(32 << 20);
    private final ColumnFamilyOptions tables = new ColumnFamilyOptions()
            .setWriteBufferSize(MEMTABLE_BYTES)
            .setCompressionType(CompressionType.NO_COMPRESSION) // chunks are compressed already
            .setTableFormatConfig(new BlockBasedTableConfig()
                    .setBlockCache(blocks)
                    .setBlockSize(8 << 10)
                    .setCacheIndexAndFilterBlocks(true));
    private final DBOptions options = new DBOptions()
            .setCreateMissingColumnFamilies(true)
            // A record that a crash cut short was never acknowledged. Damage anywhere else must stop the start.
            .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords)
            .setMaxTotalWalSize(LOG_BYTES)
            .setAllowFAllocate(false)
            .setMaxOpenFiles(512)
            .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
            .setMaxLogFileSize(1 << 20)
            .setKeepLogFileNum(2);
    private final WriteOptions synced = new WriteOptions().setSync(true);
    private final CompactRangeOptions compaction = new CompactRangeOptions()
            .setExclusiveManualCompaction(false)
            .setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForceOptimized);

    /** Held for writing only to close or reopen, since a native call on a closed database would crash the process. */
    private final ReadWriteLock lock = new ReentrantReadWriteLock();

    private final List<ColumnFamilyHandle> families = new ArrayList<>();
    private @Nullable RocksDB database;

    public RocksStorage(Path folder, boolean create) throws IOException {
        this.folder = folder;
        options.setCreateIfMissing(create);
        try {
            open(false);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    private void open(boolean readOnly) throws IOException {
        List<ColumnFamilyDescriptor> names = List.of(
                new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, tables),
                new ColumnFamilyDescriptor("journal".getBytes(UTF_8), tables));
        try {
            database = readOnly
                    ? RocksDB.openReadOnly(options, folder.toString(), names, families)
                    : RocksDB.open(options, folder.toString(), names, families);
        } catch (RocksDBException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private interface Call<T> {
        T on(RocksDB database) throws RocksDBException, IOException;
    }

    private <T extends @Nullable Object> T call(Call<T> call) throws IOException {
        lock.readLock().lock();
        try {
            if (database == null) {
                throw new IOException("the database is closed");
            }
            return call.on(database);
        } catch (RocksDBException e) {
            throw new IOException(e.getMessage(), e);
        } finally {
            lock.readLock().unlock();
        }
    }

    private ColumnFamilyHandle family(Area area) {
        return families.get(area == Area.RECORDS ? 0 : 1);
    }

    @Override
    public void write(Write write) throws IOException {
        call(open -> {
            try (WriteBatch batch = new WriteBatch()) {
                write.addTo(new BatchChanges(batch));
                open.write(synced, batch);
                return true;
            }
        });
    }

    private final class BatchChanges implements Changes {
        private final WriteBatch batch;

        BatchChanges(WriteBatch batch) {
            this.batch = batch;
        }

        @Override
        public void put(Area area, byte[] key, byte[] value) throws IOException {
            try {
                batch.put(family(area), key, Checksums.seal(key, value));
            } catch (RocksDBException e) {
                throw new IOException(e.getMessage(), e);
            }
        }

        @Override
        public void delete(Area area, byte[] key) throws IOException {
            try {
                batch.delete(family(area), key);
            } catch (RocksDBException e) {
                throw new IOException(e.getMessage(), e);
            }
        }

        @Override
        public void deleteRange(Area area, byte[] from, byte[] to) throws IOException {
            try {
                batch.deleteRange(family(area), from, to);
            } catch (RocksDBException e) {
                throw new IOException(e.getMessage(), e);
            }
        }
    }

    private interface Walk<T> {
        T with(RocksIterator iterator) throws IOException;
    }

    /** An iterator that meets damage just ends, so its status is always asked for. */
    private <T extends @Nullable Object> T iterate(Area area, byte[] from, byte[] to, Walk<T> walk) throws IOException {
        return call(open -> {
            try (Slice lower = new Slice(from);
                    Slice upper = new Slice(to);
                    ReadOptions bounds =
                            new ReadOptions().setIterateLowerBound(lower).setIterateUpperBound(upper);
                    RocksIterator iterator = open.newIterator(family(area), bounds)) {
                T result = walk.with(iterator);
                iterator.status();
                return result;
            }
        });
    }

    @Override
    public void scan(Area area, byte[] from, byte[] to, Visitor visitor) throws IOException {
        iterate(area, from, to, iterator -> {
            iterator.seekToFirst();
            while (iterator.isValid()
                    && visitor.visit(iterator.key(), Checksums.open(iterator.key(), iterator.value()))) {
                iterator.next();
            }
            return true;
        });
    }

    @Override
    public List<byte[]> keys(Area area, byte[] from, byte[] to, int limit) throws IOException {
        return iterate(area, from, to, iterator -> {
            List<byte[]> keys = new ArrayList<>();
            for (iterator.seekToFirst(); iterator.isValid(); iterator.next()) {
                if (keys.add(iterator.key()) && keys.size() == limit) {
                    break;
                }
            }
            return keys;
        });
    }

    @Override
    public @Nullable Found floor(byte[] from, byte[] key, byte[] to) throws IOException {
        return iterate(Area.RECORDS, from, to, iterator -> {
                    iterator.seekForPrev(key);
                    if (!iterator.isValid()) {
                        return Optional.<Found>empty();
                    }
                    byte[] found = iterator.key();
                    byte[] value = Checksums.open(found, iterator.value());
                    iterator.next();
                    return Optional.of(new Found(found, value, iterator.isValid() ? iterator.key() : null));
                })
                .orElse(null);
    }

    @Override
    public void reclaim(byte[] from, byte[] to) throws IOException {
        call(open -> {
            flush(open);
            for (ColumnFamilyHandle family : families) {
                open.compactRange(family, from, to, compaction);
            }
            return true;
        });
    }

    /** The log can go only once nothing in memory depends on it. */
    private boolean flush(RocksDB open) throws RocksDBException {
        try (FlushOptions wait = new FlushOptions().setWaitForFlush(true)) {
            open.flush(wait, families);
        }
        return true;
    }

    @Override
    public void copyTo(Path copy) throws IOException {
        call(open -> {
            try (Checkpoint checkpoint = Checkpoint.create(open)) {
                checkpoint.createCheckpoint(copy.toString());
                return true;
            }
        });
    }

    /** RocksDB stays stopped after most errors, and opening it again is the one remedy that works for them all. */
    @Override
    public void recover() throws IOException {
        if (Files.getFileStore(folder).getUsableSpace() < LEAST_FREE_BYTES) {
            throw new IOException("No space left on device");
        }
        lock.writeLock().lock();
        try {
            closeDatabase();
            open(false);
        } catch (IOException e) {
            open(true);
            throw e;
        } finally {
            lock.writeLock().unlock();
        }
    }

    private void closeDatabase() {
        families.forEach(ColumnFamilyHandle::close);
        families.clear();
        if (database != null) {
            database.close();
            database = null;
        }
    }

    @Override
    public void close() {
        compaction.setCanceled(true);
        try {
            call(this::flush);
        } catch (IOException e) {
            LOG.debug("The next start reads the log again", e);
        }
        lock.writeLock().lock();
        try {
            closeDatabase();
            List.of(synced, compaction, options, tables, blocks).forEach(AbstractNativeReference::close);
        } finally {
            lock.writeLock().unlock();
        }
    }
}
