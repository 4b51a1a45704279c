/** Entities, and the table of the properties that they can have. The classes named for graphics hold its typed keys. */
@NullMarked
package dev.orrery.entity;

import org.jspecify.annotations.NullMarked;
