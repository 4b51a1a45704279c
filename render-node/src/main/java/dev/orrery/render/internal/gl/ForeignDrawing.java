package dev.orrery.render.internal.gl;

import org.lwjgl.opengl.GL33C;

/** Lets another library call OpenGL in a {@link Context}, which remembers some of OpenGL's state. */
public final class ForeignDrawing {
    private ForeignDrawing() {}

    /** Runs the calls with the context current, and afterwards puts back what the context relies on. */
    public static void run(Context context, Runnable calls) {
        context.makeCurrent();
        try {
            calls.run();
        } finally {
            GL33C.glPixelStorei(GL33C.GL_UNPACK_ALIGNMENT, 1);
            context.apply(RenderState.OPAQUE);
            RenderState.OPAQUE.apply(); // even if the context believes that it is in force
        }
    }
}
