/** What the renderer's packages share. Nothing here or below is public API. */
@NullMarked
package dev.orrery.render.internal;

import org.jspecify.annotations.NullMarked;
