package dev.orrery.render.internal.gl;

import org.lwjgl.opengl.GL33C;

/** Tells the driver how often a buffer will be written. */
public enum BufferUsage {
    /** Once. */
    STATIC_DRAW(GL33C.GL_STATIC_DRAW),
    /** Now and then. */
    DYNAMIC_DRAW(GL33C.GL_DYNAMIC_DRAW),
    /** Every frame. */
    STREAM_DRAW(GL33C.GL_STREAM_DRAW);

    final int code;

    BufferUsage(int code) {
        this.code = code;
    }
}
