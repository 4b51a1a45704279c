/** The viewer's way into a scene. Not public API. */
@NullMarked
package dev.orrery.render.scene.internal;

import org.jspecify.annotations.NullMarked;
