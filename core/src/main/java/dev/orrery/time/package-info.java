/** Instants on TAI, their calendar and ISO 8601 forms, and intervals of them. */
@NullMarked
package dev.orrery.time;

import org.jspecify.annotations.NullMarked;
