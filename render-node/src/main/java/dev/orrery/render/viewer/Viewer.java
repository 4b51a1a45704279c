package dev.orrery.render.viewer;

import dev.orrery.client.Dataset;
import dev.orrery.client.DatasetInfo;
import dev.orrery.geo.Cartesian2;
import dev.orrery.proto.internal.Text;
import dev.orrery.render.gl.Window;
import dev.orrery.render.scene.Scene;
import dev.orrery.render.scene.View;
import dev.orrery.time.JulianDate;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A window onto a dataset: drag to turn the globe, use the wheel to zoom, click to pick. It follows a live dataset, and
 * plays a recorded one by its CZML clock, or else from start to end in a loop. What cannot be drawn is logged as a
 * warning. Only the thread that opened it may use it, except for {@link #stop}; on macOS that must be the first thread.
 *
 * <pre>{@code
 * try (Viewer viewer = Viewer.open(client.dataset("fleet"))) {
 *     viewer.run();
 * }
 * }</pre>
 */
public final class Viewer implements AutoCloseable {
    /** Hears of each click. */
    @FunctionalInterface
    public interface PickListener {
        /** The pixel is counted from the top left. The id is that of the entity there, or null if there is none. */
        void picked(int x, int y, @Nullable String id);
    }

    /** Only a bound for screens that do not make a swap wait. */
    private static final Duration SHORTEST_PICTURE = Duration.ofMillis(6);

    private static final Duration IDLE_PAUSE = Duration.ofMillis(15);

    private final Window window;
    private final Scene scene;
    private final DatasetLayer layer;
    private final Mouse mouse;
    private final String name;
    private PickListener pickListener = (x, y, id) -> {};
    private @Nullable String selected;
    private @Nullable View drawnView;
    private String title = "";
    private volatile boolean stopped;

    private Viewer(Window window, Dataset dataset, DatasetInfo info) {
        this.window = window;
        name = Text.printable(Objects.requireNonNullElse(info.documentName(), dataset.name()));
        scene = new Scene(window.context(), 1, 1);
        fitWindow();
        // The camera is aimed at a typical moment, since a recording often begins with next to nothing in it.
        Playback playback = Playback.of(info, JulianDate.now());
        layer = DatasetLayer.open(dataset, scene, playback.still());
        scene.setCamera(layer.framing());
        scene.render(); // loads the globe and compiles shaders before the clock starts
        layer.play(playback);
        mouse = new Mouse(scene);
        window.setListener(mouse);
    }

    /**
     * Opens the window, with the camera framing the data.
     *
     * @throws dev.orrery.render.gl.NoDisplayException if there is no desktop
     * @throws dev.orrery.render.gl.OpenGlUnavailableException if the machine has no OpenGL 3.3
     * @throws dev.orrery.client.OrreryException if the server refuses, or is out of reach
     */
    public static Viewer open(Dataset dataset) {
        DatasetInfo info = dataset.info();
        Window window = new Window("Orrery", 1280, 720);
        try {
            return new Viewer(window, dataset, info);
        } catch (RuntimeException e) {
            window.close();
            throw e;
        }
    }

    /** For setting the camera, or adding things of your own. */
    public Scene scene() {
        return scene;
    }

    /** The listener runs on the viewer's thread. */
    public void setPickListener(PickListener listener) {
        pickListener = listener;
    }

    /**
     * Draws until the user closes the window, the client is closed, or {@link #stop} is called.
     *
     * @throws dev.orrery.client.OrreryException if the server is lost
     */
    public void run() {
        while (!stopped && !window.isCloseRequested() && !layer.hasEnded()) {
            long startNanos = System.nanoTime();
            boolean drawn = drawIfNeeded(startNanos);
            for (Cartesian2 click = mouse.takeClick(); click != null; click = mouse.takeClick()) {
                pick((int) click.x(), (int) click.y());
            }
            updateTitle();
            window.pollEvents(drawn ? SHORTEST_PICTURE.minusNanos(System.nanoTime() - startNanos) : IDLE_PAUSE);
        }
    }

    /** Makes {@link #run} return soon. Any thread may call it. */
    public void stop() {
        stopped = true;
    }

    @Override
    public void close() {
        layer.close();
        scene.close();
        window.close();
    }

    @SuppressWarnings("ReferenceEquality") // the scene makes a new view for each change of camera or size
    private boolean drawIfNeeded(long nowNanos) {
        boolean changed = layer.advance(nowNanos);
        boolean damaged = mouse.takeDamage();
        if (!fitWindow()
                || !(changed
                        || damaged
                        || scene.view() != drawnView
                        || !scene.statistics().complete())) {
            return false;
        }
        window.present(scene.render());
        drawnView = scene.view();
        return true;
    }

    /** Returns false while the window has no area. */
    private boolean fitWindow() {
        int width = window.width();
        int height = window.height();
        if (width == 0 || height == 0) {
            return false;
        }
        scene.resize(width, height, window.pixelRatio());
        return true;
    }

    private void pick(int x, int y) {
        selected = scene.pick(x, y).map(Object::toString).orElse(null);
        drawnView = null; // the listener may change the scene
        pickListener.picked(x, y, selected);
    }

    private void updateTitle() {
        String next = "Orrery - " + name + " - " + layer.time().toIso8601(0)
                + (selected == null ? "" : " - " + Text.quote(selected));
        if (!next.equals(title)) {
            title = next;
            window.setTitle(next);
        }
    }
}
