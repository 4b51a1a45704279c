package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.render.Image;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Framebuffer;
import dev.orrery.render.scene.RenderTargets.Role;
import dev.orrery.time.JulianDate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The globe, a camera and the things drawn with them. Only the thread that made it may use it.
 *
 * <pre>{@code
 * try (Scene scene = Scene.offscreen(1280, 720)) {
 *     scene.add(new PointPrimitiveCollection()).add("Zürich", Cartesian3.ofDegrees(8.54, 47.37, 410)).setPixelSize(9);
 *     scene.screenshot().writePng(Path.of("zurich.png"));
 * }
 * }</pre>
 */
public final class Scene implements AutoCloseable {
    private final Context context;
    private final Programs programs;
    private final Lighting lighting;
    private final Globe globe;
    private final Backdrop backdrop;
    private final DrawableGroup drawables = new DrawableGroup();

    private volatile boolean renderRequested;
    private volatile Runnable renderRequestListener;
    private boolean ownsContext;
    private RenderTargets targets;
    private View view;
    private boolean globeShown = true;
    private FrameStatistics statistics = new FrameStatistics(0, 0, false);
    private boolean closed;

    /** For {@code SceneAccess}, which finds it by its signature. */
    Scene(Context context, int width, int height, Runnable renderRequestListener) {
        this.context = context;
        this.renderRequestListener = renderRequestListener;
        targets = new RenderTargets(context, width, height);
        programs = new Programs(context);
        lighting = new Lighting(context);
        globe = new Globe(context, programs, lighting);
        backdrop = new Backdrop(context, programs, globe);
        view = new View(Camera.HOME, width, height);
    }

    /**
     * A scene that needs no display, and whose pictures have this many pixels. It starts at {@link Camera#HOME}. On macOS
     * it must be made on the process's first thread.
     *
     * @throws dev.orrery.render.OpenGlUnavailableException if the machine has no OpenGL 3.3
     * @throws IllegalArgumentException if the driver cannot draw at that size
     */
    public static Scene offscreen(int width, int height) {
        Context context = Context.offscreen();
        try {
            Scene scene = new Scene(context, width, height, () -> {});
            scene.ownsContext = true;
            return scene;
        } catch (RuntimeException e) {
            context.close();
            throw e;
        }
    }

    /** The camera and the size of the picture, as they are now. */
    public View view() {
        return view;
    }

    public Camera camera() {
        return view.camera();
    }

    public void setCamera(Camera camera) {
        if (!camera.equals(view.camera())) {
            setView(camera, view.width(), view.height(), view.pixelRatio());
        }
    }

    /** Changes the size of the picture. The pixel ratio is 2 on a screen that doubles every size, and so on. */
    public void resize(int width, int height, double pixelRatio) {
        requireOpen();
        if (!(pixelRatio > 0)) {
            throw new IllegalArgumentException("the pixel ratio must be above 0, but is " + pixelRatio);
        }
        if (width != view.width() || height != view.height() || pixelRatio != view.pixelRatio()) {
            RenderTargets resized = new RenderTargets(context, width, height);
            targets.close();
            targets = resized;
            setView(view.camera(), width, height, pixelRatio);
        }
    }

    /** Without the globe there is only the background, and nothing is hidden behind the Earth. */
    public void setGlobeShown(boolean shown) {
        globeShown = shown;
        setView(view.camera(), view.width(), view.height(), view.pixelRatio());
    }

    /** The colour of space, which starts as black. Its alpha is ignored. */
    public void setBackgroundColor(Color color) {
        backdrop.setColor(color);
    }

    /** Lays map tiles over the built-in map, or with null takes them away. They are read in the background. */
    public void setTiles(@Nullable TileSource source) {
        requireOpen();
        backdrop.setTiles(source, this::requestRender);
    }

    /** The time says where the Sun stands. At first it is noon on 1 January 2000. */
    public void setTime(JulianDate time) {
        Cartesian3 sun = Sun.directionAt(time);
        if (lighting.isSunlit() && !sun.equals(lighting.sun)) {
            backdrop.outdate();
        }
        lighting.sun = sun;
    }

    public boolean hasSunlight() {
        return lighting.sunlight;
    }

    /** Whether the Sun gives the light, so that there is day and night. At first, lamps that go with the camera do. */
    public void setSunlight(boolean on) {
        if (on != lighting.sunlight) {
            backdrop.outdate();
        }
        lighting.sunlight = on;
    }

    public boolean hasShadows() {
        return lighting.shadows;
    }

    /** Whether things cast and receive shadows as their shadow modes say. The globe receives. It brings sunlight too. */
    public void setShadows(boolean on) {
        if (on != lighting.shadows) {
            backdrop.outdate();
        }
        lighting.shadows = on;
    }

    /**
     * Says that another frame would look different, which wakes a viewer that has this scene. Any thread may call it.
     */
    public void requestRender() {
        renderRequested = true;
        renderRequestListener.run();
    }

    /** Whether a frame has been requested since the last one began. */
    public boolean isRenderRequested() {
        return renderRequested;
    }

    /** Takes over a drawable, and returns it. */
    public <T extends Drawable> T add(T drawable) {
        requireOpen();
        return drawables.add(drawable);
    }

    /** Removes and closes a drawable. Returns false, and leaves it open, if it was not in this scene. */
    public boolean remove(Drawable drawable) {
        return drawables.remove(drawable);
    }

    /**
     * Draws a frame of whatever is ready, and neither waits nor reads the picture back. That starts the loading of map
     * tiles, completes {@link Primitive#ready} and sets the {@link #statistics}.
     */
    public void render() {
        draw();
    }

    /** Draws a frame with everything in it, waiting for what is still being built and for map tiles. */
    public Image screenshot() {
        return draw(true).read();
    }

    /** Of the last frame that was drawn. */
    public FrameStatistics statistics() {
        return statistics;
    }

    /** The id of the nearest pickable thing at a pixel, counted from the top left. */
    public Optional<Object> pick(int x, int y) {
        return drillPick(x, y, 1).stream().findFirst();
    }

    /** The ids of the things at a pixel, nearest first, each once. It looks through at most 64 things. */
    public List<Object> drillPick(int x, int y) {
        return drillPick(x, y, Passes.MAXIMUM_PASSED_OVER);
    }

    /** Closes all its drawables. The scene of a viewer or a snapshot is closed by its owner, and not through this. */
    @Override
    public void close() {
        closed = true;
        renderRequestListener = () -> {};
        drawables.close();
        backdrop.close();
        lighting.close();
        globe.close();
        programs.close();
        targets.close();
        if (ownsContext) {
            context.close();
        }
    }

    /** For {@code SceneAccess}, which finds it by its name. */
    Framebuffer draw() {
        return draw(false);
    }

    private Framebuffer draw(boolean mustBeComplete) {
        renderRequested = false;
        FrameState frame = update(mustBeComplete);
        Framebuffer behind = backdrop.picture(view, targets, mustBeComplete);
        Passes passes = new Passes(frame, programs, lighting);
        lighting.drawShadowMap(frame, passes);
        boolean multisampled = frame.commands.stream().anyMatch(command -> command.multisampled);
        Framebuffer picture = targets.get(Role.PICTURE);
        Framebuffer target = multisampled ? targets.get(Role.MULTISAMPLED) : picture;
        behind.copyTo(target);
        target.bind();
        globe.drawShadows(view);
        long drawCallsBefore = context.drawCalls();
        passes.drawColors();
        if (multisampled) {
            target.copyColorTo(picture);
        }
        context.checkErrors();
        statistics = new FrameStatistics(
                (int) (context.drawCalls() - drawCallsBefore), frame.culledCommands, !frame.incomplete);
        return picture;
    }

    private List<Object> drillPick(int x, int y, int limit) {
        if (x < 0 || y < 0 || x >= view.width() || y >= view.height()) {
            return List.of();
        }
        Passes passes = new Passes(update(false), programs, lighting);
        Framebuffer target = targets.get(Role.PICK);
        List<Integer> passedOver = new ArrayList<>();
        Set<Object> found = new LinkedHashSet<>();
        while (found.size() < limit && passedOver.size() < Passes.MAXIMUM_PASSED_OVER) {
            target.clearPixel(x, y, Color.TRANSPARENT);
            globe.drawDepth(view);
            passes.drawPickNumbers(passedOver);
            int number = target.read(x, y, 1, 1).argb(0, 0);
            if (number == 0) {
                break;
            }
            passedOver.add(number);
            Optional.ofNullable(passes.idOfPickNumber(number)).ifPresent(found::add);
        }
        return List.copyOf(found);
    }

    private FrameState update(boolean mustBeComplete) {
        requireOpen();
        FrameState frame = new FrameState(context, view, mustBeComplete, lighting.shadows ? lighting.sun : null);
        drawables.update(frame);
        return frame;
    }

    private void setView(Camera camera, int width, int height, double pixelRatio) {
        view = new View(camera, width, height, pixelRatio, globeShown);
        backdrop.outdate();
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("this Scene is closed");
        }
    }
}
