/** Reads tables of positions, finding their columns by name. */
@NullMarked
package dev.orrery.server.internal.source.csv;

import org.jspecify.annotations.NullMarked;
