/**
 * A thin, checked layer over OpenGL 3.3 core: contexts, buffers, textures, framebuffers, programs and render states.
 * It knows nothing of the Earth. Every object belongs to one {@link dev.orrery.render.gl.Context} and to the thread
 * that opened it, and is closed by whoever made it.
 */
@NullMarked
package dev.orrery.render.gl;

import org.jspecify.annotations.NullMarked;
