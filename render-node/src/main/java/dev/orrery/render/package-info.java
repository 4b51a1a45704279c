/**
 * The few types that all of the renderer shares. Start at {@code scene.Scene} to draw things of your own, or at {@code
 * viewer.Viewer} and {@code viewer.Snapshot} to show datasets.
 */
@NullMarked
package dev.orrery.render;

import org.jspecify.annotations.NullMarked;
