/** How samples lie in memory, and how a store pages them in and out. Not part of the public API. */
@NullMarked
package dev.orrery.property.internal;

import org.jspecify.annotations.NullMarked;
