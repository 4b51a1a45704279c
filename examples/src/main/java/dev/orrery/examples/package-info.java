/** Small whole programs that use the public API. */
@NullMarked
package dev.orrery.examples;

import org.jspecify.annotations.NullMarked;
