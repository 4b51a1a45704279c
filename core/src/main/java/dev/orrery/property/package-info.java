/** Values that change with time, and the rules by which samples are interpolated. Nothing here knows of entities. */
@NullMarked
package dev.orrery.property;

import org.jspecify.annotations.NullMarked;
