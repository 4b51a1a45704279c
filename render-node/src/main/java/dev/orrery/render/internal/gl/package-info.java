/**
 * A thin, checked layer over OpenGL 3.3 core: contexts, buffers, textures, framebuffers, programs and render states.
 * It knows nothing of the Earth. Every object belongs to one {@link dev.orrery.render.internal.gl.Context} and to the thread
 * that opened it, and is closed by whoever made it. Not public API.
 */
@NullMarked
package dev.orrery.render.internal.gl;

import org.jspecify.annotations.NullMarked;
