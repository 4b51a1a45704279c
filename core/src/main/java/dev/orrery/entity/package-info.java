/**
 * Entities, and the table of the properties that they can have. The classes named for graphics hold its typed keys, each
 * of which has the meaning and the unit of the CZML property of that name: lengths in the world are metres, those on the
 * screen pixels, and angles radians.
 */
@NullMarked
package dev.orrery.entity;

import org.jspecify.annotations.NullMarked;
