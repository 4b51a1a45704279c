/**
 * A globe, a camera, and things to draw: primitives, points, billboards, labels and lines. Positions are Earth-fixed
 * metres. It knows nothing of entities, time or the network, and can be used without a server. Start at
 * {@link dev.orrery.render.scene.Scene}.
 */
@NullMarked
package dev.orrery.render.scene;

import org.jspecify.annotations.NullMarked;
