/** The machinery behind change events. Not part of the public API. */
@NullMarked
package dev.orrery.event.internal;

import org.jspecify.annotations.NullMarked;
