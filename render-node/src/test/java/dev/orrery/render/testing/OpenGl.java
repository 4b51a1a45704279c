package dev.orrery.render.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.render.OpenGlUnavailableException;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.scene.Scene;
import dev.orrery.render.scene.internal.SceneAccess;
import dev.orrery.testing.Prerequisites;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives tests an offscreen context. With {@code @ExtendWith(OpenGl.class)}, a test also fails if it causes an OpenGL
 * error or leaves an object open.
 */
public final class OpenGl implements BeforeEachCallback, AfterEachCallback {
    private static Context context;

    private int objectsBefore;

    /** The one context of the test run. Do not close it. */
    public static Context context() {
        if (context == null) {
            try {
                context = Context.offscreen();
            } catch (OpenGlUnavailableException e) {
                Prerequisites.require(false, "OpenGL: " + e.getMessage());
            }
        }
        return context;
    }

    /** A scene in that context, so that its objects are counted. */
    public static Scene scene(int width, int height) {
        return scene(width, height, () -> {});
    }

    public static Scene scene(int width, int height, Runnable onRenderRequest) {
        return SceneAccess.create(context(), width, height, onRenderRequest);
    }

    @Override
    public void beforeEach(ExtensionContext test) {
        objectsBefore = context().liveObjects();
    }

    @Override
    public void afterEach(ExtensionContext test) {
        if (context != null) {
            context.checkErrors();
            assertThat(context.liveObjects()).as("open OpenGL objects").isEqualTo(objectsBefore);
        }
    }
}
