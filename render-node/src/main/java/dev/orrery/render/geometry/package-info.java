/**
 * Meshes, the shapes that make them, and the steps that repair and pack them. Nothing here calls OpenGL, and every
 * public type is immutable, so meshes can be built on any thread. Lengths are in metres and angles in radians.
 */
@NullMarked
package dev.orrery.render.geometry;

import org.jspecify.annotations.NullMarked;
