/** Turns files into batches: recognising formats, and the options and reports that they share. */
@NullMarked
package dev.orrery.server.internal.source;

import org.jspecify.annotations.NullMarked;
