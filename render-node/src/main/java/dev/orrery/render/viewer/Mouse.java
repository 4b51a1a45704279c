package dev.orrery.render.viewer;

import dev.orrery.geo.Cartesian2;
import dev.orrery.render.gl.Window;
import dev.orrery.render.scene.Scene;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Turns drags and the wheel into moves of the camera, and keeps clicks until the viewer asks for them. */
final class Mouse implements Window.Listener {
    /** Pixels. A hand that clicks is never quite still. */
    private static final double CLICK_SLACK = 4;

    private static final int MOST_CLICKS = 8;

    private final Scene scene;
    private final Deque<Cartesian2> clicks = new ArrayDeque<>();
    private @Nullable Cartesian2 held;
    private boolean dragging;
    private boolean damaged;

    Mouse(Scene scene) {
        this.scene = scene;
    }

    /** Picks are made outside the window's callbacks, through which an exception could not pass. */
    @Nullable
    Cartesian2 takeClick() {
        return clicks.poll();
    }

    boolean takeDamage() {
        boolean was = damaged;
        damaged = false;
        return was;
    }

    @Override
    public void pressed(Window.Button button, double x, double y) {
        if (button == Window.Button.LEFT) {
            held = new Cartesian2(x, y);
            dragging = false;
        }
    }

    @Override
    public void moved(double x, double y) {
        if (held == null) {
            return;
        }
        dragging |= Math.hypot(x - held.x(), y - held.y())
                > CLICK_SLACK * scene.view().pixelRatio();
        if (dragging) {
            Cartesian2 cursor = new Cartesian2(x, y);
            scene.setCamera(Navigation.drag(scene.view(), held, cursor));
            held = cursor;
        }
    }

    @Override
    public void released(Window.Button button, double x, double y) {
        if (button == Window.Button.LEFT) {
            if (held != null && !dragging && clicks.size() < MOST_CLICKS) {
                clicks.add(held);
            }
            held = null;
        }
    }

    @Override
    public void scrolled(double steps, double x, double y) {
        scene.setCamera(Navigation.zoom(scene.view(), steps, new Cartesian2(x, y)));
    }

    @Override
    public void damaged() {
        damaged = true;
    }
}
