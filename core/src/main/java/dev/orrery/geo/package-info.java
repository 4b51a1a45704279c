/** Places and directions on and around the Earth. Lengths are metres, and angles radians unless a name says degrees. */
@NullMarked
package dev.orrery.geo;

import org.jspecify.annotations.NullMarked;
