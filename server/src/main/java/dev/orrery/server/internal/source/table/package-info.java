/** Reads tables of positions, delimited or in JSON Lines, finding their columns by name and by what they hold. */
@NullMarked
package dev.orrery.server.internal.source.table;

import org.jspecify.annotations.NullMarked;
