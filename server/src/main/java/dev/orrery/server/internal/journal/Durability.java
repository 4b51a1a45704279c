package dev.orrery.server.internal.journal;

import dev.orrery.server.internal.archive.CacheBudget;
import dev.orrery.server.internal.disk.Disk;

/**
 * What a server that keeps its data has, and one in memory lacks.
 *
 * @param checkpointBytes how much may be written to a dataset between checkpoints, which bounds both the memory that
 *     unsaved samples take and what a start has to apply again
 * @param partBytes the size of the parts into which a large import is cut
 */
public record Durability(Disk disk, CacheBudget cache, long checkpointBytes, int partBytes) {
    public static final long CHECKPOINT_BYTES = 32 << 20;
    public static final int PART_BYTES = 4 << 20;
}
