/** Plain values that say how something looks. Entities hold them, and the renderer draws with them. */
@NullMarked
package dev.orrery.graphics;

import org.jspecify.annotations.NullMarked;
