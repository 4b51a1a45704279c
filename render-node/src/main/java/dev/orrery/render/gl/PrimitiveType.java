package dev.orrery.render.gl;

import org.lwjgl.opengl.GL33C;

/** How vertices are joined. */
public enum PrimitiveType {
    POINTS(GL33C.GL_POINTS),
    LINES(GL33C.GL_LINES),
    LINE_STRIP(GL33C.GL_LINE_STRIP),
    TRIANGLES(GL33C.GL_TRIANGLES),
    TRIANGLE_STRIP(GL33C.GL_TRIANGLE_STRIP);

    final int code;

    PrimitiveType(int code) {
        this.code = code;
    }
}
