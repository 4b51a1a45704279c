/** What the model's change events have in common. Listeners run on the thread that makes the change. */
@NullMarked
package dev.orrery.event;

import org.jspecify.annotations.NullMarked;
