package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

import dev.orrery.render.OpenGlUnavailableException;
import dev.orrery.render.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.lwjgl.glfw.GLFW;
import org.lwjgl.opengl.GL;
import org.lwjgl.opengl.GLCapabilities;

/** An OpenGL 3.3 core context. It, and everything made with it, may be used only by the thread that opened it. */
public final class Context implements AutoCloseable {
    private static final ThreadLocal<@Nullable Context> CURRENT = new ThreadLocal<>();

    private final long window;
    private final Thread owner = Thread.currentThread();
    private final GLCapabilities capabilities;
    private @Nullable RenderState state;
    private int liveObjects;
    private long drawCalls;
    private boolean closed;

    Context(long window) {
        this.window = window;
        GLFW.glfwMakeContextCurrent(window);
        capabilities = GL.createCapabilities(true);
        CURRENT.set(this);
        glEnable(GL_PROGRAM_POINT_SIZE);
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    }

    /**
     * Opens a context that needs no display and draws only into {@link Framebuffer}s.
     *
     * @throws OpenGlUnavailableException if the machine has no OpenGL 3.3
     */
    public static Context offscreen() {
        return new Context(Glfw.createWindow("Orrery", 1, 1, false));
    }

    /** The greatest width or height of a texture or a framebuffer. */
    public int maximumTextureSize() {
        makeCurrent();
        return Math.min(glGetInteger(GL_MAX_TEXTURE_SIZE), glGetInteger(GL_MAX_RENDERBUFFER_SIZE));
    }

    /** The widest that a {@link PrimitiveType#POINTS point} can be, in pixels. */
    public float maximumPointSize() {
        makeCurrent();
        float[] range = new float[2];
        glGetFloatv(GL_POINT_SIZE_RANGE, range);
        return range[1];
    }

    /** How many objects have been made and not yet closed. */
    public int liveObjects() {
        return liveObjects;
    }

    /** How many draws have been issued since the context was opened. */
    public long drawCalls() {
        return drawCalls;
    }

    /** Draws a whole vertex array once into the bound framebuffer. */
    public void draw(ShaderProgram program, RenderState renderState, VertexArray vertices) {
        draw(program, renderState, vertices, 0, vertices.count(), 1);
    }

    /** Draws {@code count} indices (vertices, where there are none) from {@code first} on, for each instance. */
    public void draw(
            ShaderProgram program, RenderState renderState, VertexArray vertices, int first, int count, int instances) {
        program.use();
        program.bindTextures();
        apply(renderState);
        vertices.draw(first, count, instances);
        drawCalls++;
    }

    /** Throws {@link IllegalStateException} if OpenGL has recorded an error since the last check. */
    public void checkErrors() {
        makeCurrent();
        int error = glGetError();
        if (error == GL_OUT_OF_MEMORY) {
            throw new IllegalStateException("OpenGL ran out of memory");
        } else if (error != GL_NO_ERROR) {
            throw new IllegalStateException("OpenGL reported error 0x" + Integer.toHexString(error));
        }
    }

    @Override
    public void close() {
        if (!closed) {
            makeCurrent();
            closed = true;
            CURRENT.remove();
            GL.setCapabilities(null);
            Glfw.destroyWindow(window);
        }
    }

    /** Every call into OpenGL comes through here first: on the wrong thread, the driver would crash the process. */
    @SuppressWarnings("ReferenceEquality")
    void makeCurrent() {
        if (closed) {
            throw new IllegalStateException("the context is closed");
        }
        if (CURRENT.get() != this) {
            if (Thread.currentThread() != owner) {
                throw new IllegalStateException("the context belongs to thread " + owner.getName());
            }
            GLFW.glfwMakeContextCurrent(window);
            GL.setCapabilities(capabilities);
            CURRENT.set(this);
        }
    }

    void apply(RenderState next) {
        if (!next.equals(state)) {
            next.apply();
            state = next;
        }
    }

    boolean isClosed() {
        return closed;
    }

    void countObjects(int change) {
        liveObjects += change;
    }
}
