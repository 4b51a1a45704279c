package dev.orrery.render.viewer;

import dev.orrery.client.Dataset;
import dev.orrery.render.gl.Context;
import dev.orrery.render.gl.Image;
import dev.orrery.render.scene.Scene;
import dev.orrery.time.JulianDate;
import java.util.Optional;

/**
 * A dataset at one instant, drawn with no display. At first the camera frames the data. Only the thread that took it may
 * use it. What cannot be drawn is logged as a warning.
 *
 * <pre>{@code
 * try (Snapshot snapshot = Snapshot.take(client.dataset("fleet"), 1280, 720)) {
 *     snapshot.image().writePng(Path.of("fleet.png"));
 * }
 * }</pre>
 */
public final class Snapshot implements AutoCloseable {
    private final Context context;
    private final Scene scene;
    private final JulianDate time;

    private Snapshot(Context context, Scene scene, JulianDate time) {
        this.context = context;
        this.scene = scene;
        this.time = time;
    }

    /**
     * Takes a live dataset as it is now, and a recorded one in the middle of its data.
     *
     * @throws dev.orrery.render.gl.OpenGlUnavailableException if the machine has no OpenGL 3.3
     * @throws dev.orrery.client.OrreryException if the server refuses, or is out of reach
     */
    public static Snapshot take(Dataset dataset, int width, int height) {
        return take(dataset, Playback.of(dataset.info(), JulianDate.now()).still(), width, height);
    }

    /** Takes a dataset at a given time. */
    public static Snapshot take(Dataset dataset, JulianDate time, int width, int height) {
        return take(dataset, Playback.pausedAt(time), width, height);
    }

    private static Snapshot take(Dataset dataset, Playback playback, int width, int height) {
        Context context = Context.offscreen();
        try {
            Scene scene = new Scene(context, width, height);
            try (DatasetLayer layer = DatasetLayer.open(dataset, scene, playback)) {
                scene.setCamera(layer.framing());
                return new Snapshot(context, scene, layer.time());
            }
        } catch (RuntimeException e) {
            context.close(); // and with it, whatever the scene had made
            throw e;
        }
    }

    public JulianDate time() {
        return time;
    }

    /** For setting the camera, or adding things of your own. */
    public Scene scene() {
        return scene;
    }

    public Image image() {
        return scene.screenshot();
    }

    /** The id of the entity at a pixel, counted from the top left. */
    public Optional<String> pick(int x, int y) {
        return scene.pick(x, y).map(Object::toString);
    }

    @Override
    public void close() {
        scene.close();
        context.close();
    }
}
