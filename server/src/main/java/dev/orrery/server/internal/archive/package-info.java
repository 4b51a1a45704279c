/** A dataset's lasting form: checkpoints of its entities and chunks, and the paging of chunks through a bounded cache. */
@NullMarked
package dev.orrery.server.internal.archive;

import org.jspecify.annotations.NullMarked;
