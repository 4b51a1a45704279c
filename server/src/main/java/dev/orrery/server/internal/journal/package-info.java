/** The order of things: each write is appended to a dataset's journal, synced, applied, and only then answered. */
@NullMarked
package dev.orrery.server.internal.journal;

import org.jspecify.annotations.NullMarked;
