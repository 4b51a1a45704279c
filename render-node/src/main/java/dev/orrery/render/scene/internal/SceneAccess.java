package dev.orrery.render.scene.internal;

import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Framebuffer;
import dev.orrery.render.scene.Scene;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Calls the two members of {@link Scene} that a window needs. They name OpenGL's types, and so cannot be public. */
public final class SceneAccess {
    private static final MethodHandle CREATE;
    private static final MethodHandle DRAW;

    static {
        try {
            MethodHandles.Lookup inside = MethodHandles.privateLookupIn(Scene.class, MethodHandles.lookup());
            CREATE = inside.findConstructor(
                    Scene.class,
                    MethodType.methodType(void.class, Context.class, int.class, int.class, Runnable.class));
            DRAW = inside.findVirtual(Scene.class, "draw", MethodType.methodType(Framebuffer.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Scene has changed", e);
        }
    }

    private SceneAccess() {}

    /**
     * A scene in a context that stays the caller's, and must outlive it.
     *
     * @param onRenderRequest runs on whichever thread requests a frame
     */
    public static Scene create(Context context, int width, int height, Runnable onRenderRequest) {
        try {
            return (Scene) CREATE.invokeExact(context, width, height, onRenderRequest);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** Draws a frame of whatever is ready. The result is the scene's own, and good until it draws or resizes again. */
    public static Framebuffer draw(Scene scene) {
        try {
            return (Framebuffer) DRAW.invokeExact(scene);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** Neither member declares an exception. */
    private static RuntimeException unchecked(Throwable problem) {
        if (problem instanceof Error error) {
            throw error;
        }
        return (RuntimeException) problem;
    }
}
