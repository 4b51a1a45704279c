package dev.orrery.render.internal.gl;

import static org.lwjgl.glfw.GLFW.*;

import dev.orrery.render.NoDisplayException;
import dev.orrery.render.OpenGlUnavailableException;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opengl.GL;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;

/** Starts GLFW for the first window of the process and stops it after the last. An offscreen context is a hidden one. */
final class Glfw {
    private static int windows;
    private static boolean functionsLoaded;

    private Glfw() {}

    static synchronized long createWindow(String title, int width, int height, boolean visible) {
        try {
            if (windows == 0) {
                start(visible);
            }
            boolean displayless = glfwGetPlatform() == GLFW_PLATFORM_NULL;
            if (visible && displayless) {
                throw new NoDisplayException("an offscreen context is open in this process; open the window first");
            }
            glfwDefaultWindowHints();
            glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
            glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
            glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
            glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
            glfwWindowHint(GLFW_CONTEXT_CREATION_API, displayless ? GLFW_EGL_CONTEXT_API : GLFW_NATIVE_CONTEXT_API);
            glfwWindowHint(GLFW_VISIBLE, visible ? GLFW_TRUE : GLFW_FALSE);
            glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
            glfwWindowHintString(GLFW_X11_CLASS_NAME, "Orrery");
            glfwWindowHintString(GLFW_WAYLAND_APP_ID, "orrery");
            glfwWindowHint(GLFW_DEPTH_BITS, 0);
            glfwWindowHint(GLFW_STENCIL_BITS, 0);
            glfwWindowHint(GLFW_ALPHA_BITS, 0);
            long window = glfwCreateWindow(width, height, title, MemoryUtil.NULL, MemoryUtil.NULL);
            if (window == MemoryUtil.NULL) {
                String reason = lastError();
                stopIfUnused();
                throw new OpenGlUnavailableException(reason);
            }
            windows++;
            loadFunctions();
            return window;
        } catch (LinkageError e) {
            throw new OpenGlUnavailableException("no native library for this system: " + e.getMessage());
        }
    }

    static synchronized void destroyWindow(long window) {
        glfwDestroyWindow(window);
        windows--;
        stopIfUnused();
    }

    private static void start(boolean needsDisplay) {
        boolean linux = Platform.get() == Platform.LINUX;
        // Left to itself, GLFW would try the default Wayland socket and print its own complaint.
        if (linux && needsDisplay && isUnset("DISPLAY") && isUnset("WAYLAND_DISPLAY")) {
            throw new NoDisplayException("neither DISPLAY nor WAYLAND_DISPLAY is set");
        }
        int withDisplay = linux && !isUnset("DISPLAY") ? GLFW_PLATFORM_X11 : GLFW_ANY_PLATFORM;
        glfwInitHint(GLFW_PLATFORM, linux && !needsDisplay ? GLFW_PLATFORM_NULL : withDisplay);
        if (!glfwInit()) {
            throw needsDisplay ? new NoDisplayException(lastError()) : new OpenGlUnavailableException(lastError());
        }
    }

    private static boolean isUnset(String variable) {
        return System.getenv().getOrDefault(variable, "").isEmpty();
    }

    /** Asks GLFW for OpenGL's functions, since LWJGL's own search needs libGL even where EGL alone would do. */
    private static void loadFunctions() {
        if (!functionsLoaded) {
            Configuration.OPENGL_EXPLICIT_INIT.set(true);
            if (GL.getFunctionProvider() == null) {
                GL.create(name -> glfwGetProcAddress(name));
            }
            functionsLoaded = true;
        }
    }

    private static void stopIfUnused() {
        if (windows == 0) {
            glfwTerminate();
        }
    }

    private static String lastError() {
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer text = stack.callocPointer(1);
            glfwGetError(text);
            return text.get(0) == MemoryUtil.NULL ? "no reason given" : MemoryUtil.memUTF8(text.get(0));
        }
    }
}
