package dev.orrery.render.scene;

import dev.orrery.graphics.Color;
import dev.orrery.render.gl.Context;
import dev.orrery.render.gl.Framebuffer;
import dev.orrery.render.gl.Image;
import dev.orrery.render.scene.RenderTargets.Role;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The globe, a camera and the things drawn with them. Only the context's thread may use it.
 *
 * <pre>{@code
 * try (Context context = Context.offscreen(); Scene scene = new Scene(context, 1280, 720)) {
 *     scene.add(new PointPrimitiveCollection()).add("Zürich", Cartesian3.ofDegrees(8.54, 47.37, 410)).setPixelSize(9);
 *     scene.screenshot().writePng(Path.of("zurich.png"));
 * }
 * }</pre>
 */
public final class Scene implements AutoCloseable {
    private final Context context;
    private final Programs programs;
    private final Globe globe;
    private final Set<Drawable> drawables = new LinkedHashSet<>();
    private RenderTargets targets;
    private View view;
    private boolean globeShown = true;
    private Color backgroundColor = Color.BLACK;
    private boolean backdropCurrent;
    private FrameStatistics statistics = new FrameStatistics(0, 0, false);
    private boolean closed;

    /** The context stays the caller's, and must outlive the scene. */
    public Scene(Context context, int width, int height) {
        this.context = context;
        targets = new RenderTargets(context, width, height);
        programs = new Programs(context);
        globe = new Globe(context, programs);
        view = new View(Camera.HOME, width, height);
    }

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

    public void setBackgroundColor(Color color) {
        backgroundColor = color.withAlpha(1);
        backdropCurrent = false;
    }

    /** Takes over a drawable, and returns it. */
    public <T extends Drawable> T add(T drawable) {
        requireOpen();
        drawables.add(drawable);
        return drawable;
    }

    /** Removes and closes a drawable. Returns false, and leaves it open, if it was not in this scene. */
    public boolean remove(Drawable drawable) {
        boolean present = drawables.remove(drawable);
        if (present) {
            drawable.close();
        }
        return present;
    }

    /** Draws a frame of whatever is ready. The result is the scene's own, and good until it draws or resizes again. */
    public Framebuffer render() {
        return render(false);
    }

    /** Draws a frame with everything in it, waiting for what is still being built. */
    public Image screenshot() {
        return render(true).read();
    }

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

    @Override
    public void close() {
        closed = true;
        drawables.forEach(Drawable::close);
        drawables.clear();
        globe.close();
        programs.close();
        targets.close();
    }

    private Framebuffer render(boolean mustBeComplete) {
        FrameState frame = update(mustBeComplete);
        Framebuffer backdrop = targets.get(Role.BACKDROP);
        if (!backdropCurrent) {
            backdrop.clear(backgroundColor);
            globe.draw(view, backgroundColor);
            backdropCurrent = true;
        }
        boolean multisampled = frame.commands.stream().anyMatch(command -> command.multisampled);
        Framebuffer picture = targets.get(Role.PICTURE);
        Framebuffer target = multisampled ? targets.get(Role.MULTISAMPLED) : picture;
        backdrop.copyTo(target);
        target.bind();
        long drawCallsBefore = context.drawCalls();
        new Passes(frame, programs).drawColors();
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
        Passes passes = new Passes(update(false), programs);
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
        FrameState frame = new FrameState(context, view, mustBeComplete);
        List.copyOf(drawables).forEach(drawable -> drawable.update(frame));
        return frame;
    }

    private void setView(Camera camera, int width, int height, double pixelRatio) {
        view = new View(camera, width, height, pixelRatio, globeShown);
        backdropCurrent = false;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("this Scene is closed");
        }
    }
}
