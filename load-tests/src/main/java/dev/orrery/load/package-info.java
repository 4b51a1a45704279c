/** Scenarios that measure the code that the product runs, and check its answers while they do. */
@NullMarked
package dev.orrery.load;

import org.jspecify.annotations.NullMarked;
