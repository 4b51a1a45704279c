package dev.orrery.render.internal.gl;

import static org.lwjgl.glfw.GLFW.*;

import dev.orrery.render.Image;
import dev.orrery.render.NoDisplayException;
import dev.orrery.render.OpenGlUnavailableException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lwjgl.glfw.Callbacks;
import org.lwjgl.glfw.GLFWImage;
import org.lwjgl.glfw.GLFWVidMode;
import org.lwjgl.opengl.GL33C;
import org.lwjgl.system.MemoryUtil;

/** A window on the desktop, with a context of its own. On macOS it must be opened by the process's first thread. */
public final class Window implements AutoCloseable {
    private final long handle;
    private final Context context;
    private final InputQueue input;

    /** The place and size to go back to, while it fills the screen. */
    private int @Nullable [] windowed;

    /** Guarded by this window's lock, since GLFW must not be woken once it has stopped. */
    private boolean closed;

    /**
     * The size is in the pixels of an ordinary screen, and shrinks if the desktop has no room for it.
     *
     * @throws NoDisplayException if there is no desktop
     * @throws OpenGlUnavailableException if there is one, but no OpenGL 3.3
     */
    public Window(String title, int width, int height) {
        if (width < 1 || height < 1) {
            throw new IllegalArgumentException("a window cannot be " + width + "x" + height + " pixels");
        }
        handle = Glfw.createWindow(title, width, height, true);
        context = new Context(handle);
        input = new InputQueue(handle);
        glfwSwapInterval(1);
        fitDesktop();
    }

    public Context context() {
        return context;
    }

    /** In pixels; 0 while the window is minimised. */
    public int width() {
        return framebufferSize()[0];
    }

    public int height() {
        return framebufferSize()[1];
    }

    /** How many of the screen's pixels make one pixel of an ordinary screen. */
    public double pixelRatio() {
        float[] scale = new float[1];
        glfwGetWindowContentScale(handle(), scale, null);
        return scale[0] > 0 ? scale[0] : 1;
    }

    public void setTitle(String title) {
        glfwSetWindowTitle(handle(), title);
    }

    /** It has no effect on macOS and Wayland, where icons belong to applications. */
    public void setIcon(Image icon) {
        if (glfwGetPlatform() == GLFW_PLATFORM_X11 || glfwGetPlatform() == GLFW_PLATFORM_WIN32) {
            ByteBuffer pixels = MemoryUtil.memAlloc(Integer.BYTES * icon.width() * icon.height());
            try (GLFWImage.Buffer images = GLFWImage.malloc(1)) {
                pixels.order(ByteOrder.BIG_ENDIAN);
                for (int i = 0; i < icon.width() * icon.height(); i++) {
                    pixels.putInt(Integer.rotateLeft(icon.argb(i % icon.width(), i / icon.width()), 8));
                }
                glfwSetWindowIcon(
                        handle(),
                        images.width(icon.width()).height(icon.height()).pixels(pixels.flip()));
            } finally {
                MemoryUtil.memFree(pixels.clear());
            }
        }
    }

    /** Fills the main screen, or goes back to how it was. */
    public void toggleFullScreen() {
        long monitor = glfwGetPrimaryMonitor();
        GLFWVidMode mode = monitor == MemoryUtil.NULL ? null : glfwGetVideoMode(monitor);
        if (windowed != null) {
            glfwSetWindowMonitor(
                    handle(), MemoryUtil.NULL, windowed[0], windowed[1], windowed[2], windowed[3], GLFW_DONT_CARE);
            windowed = null;
        } else if (mode != null) {
            int[][] box = new int[4][1];
            glfwGetWindowPos(handle(), box[0], box[1]);
            glfwGetWindowSize(handle, box[2], box[3]);
            windowed = new int[] {box[0][0], box[1][0], box[2][0], box[3][0]};
            glfwSetWindowMonitor(handle, monitor, 0, 0, mode.width(), mode.height(), mode.refreshRate());
        }
    }

    /** Empty if it holds no text. */
    public String clipboard() {
        return Objects.requireNonNullElse(glfwGetClipboardString(handle()), "");
    }

    public void setClipboard(String text) {
        ByteBuffer encoded = MemoryUtil.memUTF8(text); // it may be too long for LWJGL's stack
        try {
            glfwSetClipboardString(handle(), encoded);
        } finally {
            MemoryUtil.memFree(encoded);
        }
    }

    public boolean isCloseRequested() {
        return glfwWindowShouldClose(handle());
    }

    /** What has happened since the last call. It waits at most this long for something to, or for {@link #wake}. */
    public List<Input> poll(Duration patience) {
        context.makeCurrent();
        input.resume();
        if (patience.isZero() || patience.isNegative() || !input.isEmpty()) {
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(patience.toNanos() / 1e9);
        }
        return input.drain();
    }

    /** Makes {@link #poll} return. Any thread may call it, even after the window is closed. */
    public synchronized void wake() {
        if (!closed) {
            glfwPostEmptyEvent();
        }
    }

    /** Shows a picture at the top of the window, and then whatever {@code overlay} draws over the whole window. */
    public void present(Framebuffer picture, Runnable overlay) {
        int height = height();
        picture.bind();
        GL33C.glBindFramebuffer(GL33C.GL_DRAW_FRAMEBUFFER, 0);
        GL33C.glBlitFramebuffer(
                0,
                0,
                picture.width(),
                picture.height(),
                0,
                height - picture.height(),
                picture.width(),
                height,
                GL33C.GL_COLOR_BUFFER_BIT,
                GL33C.GL_NEAREST);
        GL33C.glViewport(0, 0, width(), height);
        overlay.run();
        glfwSwapBuffers(handle);
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        if (!context.isClosed()) {
            Callbacks.glfwFreeCallbacks(handle());
            context.close();
        }
    }

    private void fitDesktop() {
        long monitor = glfwGetPrimaryMonitor();
        if (monitor != MemoryUtil.NULL) {
            int[][] sizes = new int[4][1];
            glfwGetWindowSize(handle, sizes[0], sizes[1]);
            glfwGetMonitorWorkarea(monitor, null, null, sizes[2], sizes[3]);
            int width = Math.min(sizes[0][0], sizes[2][0]);
            int height = Math.min(sizes[1][0], sizes[3][0]);
            if (width > 0 && height > 0 && (width < sizes[0][0] || height < sizes[1][0])) {
                glfwSetWindowSize(handle, width, height);
            }
        }
    }

    private long handle() {
        context.makeCurrent();
        return handle;
    }

    private int[] framebufferSize() {
        int[] width = new int[1];
        int[] height = new int[1];
        glfwGetFramebufferSize(handle(), width, height);
        return new int[] {width[0], height[0]};
    }
}
