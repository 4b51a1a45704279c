/** The data directory and RocksDB: sorted keys and values, written in order by one thread. It knows nothing of entities. */
@NullMarked
package dev.orrery.server.internal.disk;

import org.jspecify.annotations.NullMarked;
