/** Turns what readers find, which is positions, values and names, into batches of bounded size. */
@NullMarked
package dev.orrery.server.internal.source.track;

import org.jspecify.annotations.NullMarked;
