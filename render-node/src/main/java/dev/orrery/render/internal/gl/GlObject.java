package dev.orrery.render.internal.gl;

import java.util.function.IntSupplier;

/** Something that the driver holds until it is closed. Closing twice is harmless; any other use after it is an error. */
public abstract sealed class GlObject implements AutoCloseable
        permits Buffer, Framebuffer, ShaderProgram, Texture, VertexArray {
    final Context context;
    private final int name;
    private boolean closed;

    GlObject(Context context, IntSupplier create) {
        context.makeCurrent();
        this.context = context;
        this.name = create.getAsInt();
        context.countObjects(1);
    }

    public final boolean isClosed() {
        return closed;
    }

    @Override
    public final void close() {
        if (closed) {
            return;
        }
        if (!context.isClosed()) {
            context.makeCurrent();
            delete(name);
        }
        closed = true;
        context.countObjects(-1);
    }

    /** OpenGL's name for this object, with its context made current. */
    final int name() {
        if (closed) {
            throw new IllegalStateException("this " + getClass().getSimpleName() + " is closed");
        }
        context.makeCurrent();
        return name;
    }

    abstract void delete(int glName);
}
