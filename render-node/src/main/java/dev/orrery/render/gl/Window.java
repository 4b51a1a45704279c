package dev.orrery.render.gl;

import static org.lwjgl.glfw.GLFW.*;

import java.time.Duration;
import org.lwjgl.glfw.Callbacks;
import org.lwjgl.opengl.GL33C;

/** A window on the desktop, with a context of its own. On macOS it must be opened by the process's first thread. */
public final class Window implements AutoCloseable {
    public enum Button {
        LEFT,
        RIGHT,
        MIDDLE
    }

    /** Hears the user, from within {@link #pollEvents}. Places are in the framebuffer's pixels, from the top left. */
    public interface Listener {
        void pressed(Button button, double x, double y);

        void released(Button button, double x, double y);

        void moved(double x, double y);

        /** Steps are positive away from the user. */
        void scrolled(double steps, double x, double y);

        /** The window has been resized or uncovered, and must be drawn again. */
        void damaged();
    }

    private final long handle;
    private final Context context;
    private double cursorX;
    private double cursorY;

    /**
     * @throws NoDisplayException if there is no desktop
     * @throws OpenGlUnavailableException if there is one, but no OpenGL 3.3
     */
    public Window(String title, int width, int height) {
        handle = Glfw.createWindow(title, width, height, true);
        context = new Context(handle);
        glfwSwapInterval(1);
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

    public boolean isCloseRequested() {
        return glfwWindowShouldClose(handle());
    }

    public void setListener(Listener listener) {
        Callbacks.glfwFreeCallbacks(handle());
        glfwSetCursorPosCallback(handle, (window, x, y) -> {
            int[] units = new int[1];
            glfwGetWindowSize(window, units, null);
            double pixelsPerUnit = (double) width() / Math.max(1, units[0]);
            cursorX = x * pixelsPerUnit;
            cursorY = y * pixelsPerUnit;
            listener.moved(cursorX, cursorY);
        });
        glfwSetMouseButtonCallback(handle, (window, code, action, modifiers) -> {
            if (code < Button.values().length) {
                if (action == GLFW_PRESS) {
                    listener.pressed(Button.values()[code], cursorX, cursorY);
                } else {
                    listener.released(Button.values()[code], cursorX, cursorY);
                }
            }
        });
        glfwSetScrollCallback(handle, (window, across, steps) -> listener.scrolled(steps, cursorX, cursorY));
        glfwSetWindowRefreshCallback(handle, window -> listener.damaged());
        glfwSetFramebufferSizeCallback(handle, (window, width, height) -> listener.damaged());
    }

    /** Tells the listener what has happened, waiting at most this long for something to. */
    public void pollEvents(Duration patience) {
        context.makeCurrent();
        if (patience.isZero() || patience.isNegative()) {
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(patience.toNanos() / 1e9);
        }
    }

    /** Shows a picture of the window's size. */
    public void present(Framebuffer picture) {
        picture.blit(0, GL33C.GL_COLOR_BUFFER_BIT);
        glfwSwapBuffers(handle);
    }

    @Override
    public void close() {
        if (!context.isClosed()) {
            Callbacks.glfwFreeCallbacks(handle());
            context.close();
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
