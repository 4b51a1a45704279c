/**
 * Turns the state of entities into things in a scene, with one visualizer for each kind of CZML graphics. All of it runs
 * on the scene's thread, but for the loading of assets, and none of it touches the network or a file. Not public API.
 */
@NullMarked
package dev.orrery.render.internal.visualizer;

import org.jspecify.annotations.NullMarked;
