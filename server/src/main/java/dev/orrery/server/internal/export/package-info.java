/** Writes a whole dataset out a page at a time, so that memory does not grow with it. On the dataset's thread. */
@NullMarked
package dev.orrery.server.internal.export;

import org.jspecify.annotations.NullMarked;
