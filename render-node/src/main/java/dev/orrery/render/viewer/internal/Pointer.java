package dev.orrery.render.viewer.internal;

import dev.orrery.render.internal.gl.Input;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the mouse's events to the regions that the last picture laid out, the topmost first. So each event goes to what
 * the user saw, however many come between two pictures.
 */
public final class Pointer {
    private static final long DOUBLE_CLICK_NANOS = 400_000_000;
    private static final double DOUBLE_CLICK_PIXELS = 5;

    private record Region(Box box, Gesture gesture) {}

    private final Gesture background;
    private final List<Region> regions = new ArrayList<>();
    private @Nullable Region hovered;
    private @Nullable Gesture held;
    private Input.@Nullable Press lastPress;
    private Input.Button heldButton = Input.Button.LEFT;
    private double x = Double.NaN;
    private double y = Double.NaN;

    /** The background gets what falls in no region. */
    public Pointer(Gesture background) {
        this.background = background;
    }

    public double x() {
        return x;
    }

    public double y() {
        return y;
    }

    /** Forgets the regions, before a picture lays them out again. */
    public void reset() {
        hovered = held == null ? top() : null;
        regions.clear();
    }

    /** Returns whether the cursor rests on it. */
    public boolean add(Box box, Gesture gesture) {
        regions.add(new Region(box, gesture));
        return hovered != null && hovered.box.equals(box);
    }

    /** Whether the last picture moved something under the cursor, so that another should follow. */
    public boolean isHoverStale() {
        Region now = held == null ? top() : null;
        return now == null ? hovered != null : hovered == null || !now.box.equals(hovered.box);
    }

    /** Returns whether the panels may look different now. */
    public boolean handle(Input input, double pixelRatio) {
        if (input instanceof Input.Move move) {
            x = move.x() / pixelRatio;
            y = move.y() / pixelRatio;
            if (held != null) {
                held.drag(x, y);
            }
            return held != null || hovered != null || top() != null;
        } else if (input instanceof Input.Leave && held == null) {
            x = Double.NaN;
        } else if (input instanceof Input.Press press && held == null) {
            press(press, pixelRatio);
        } else if (input instanceof Input.Release release && held != null && release.button() == heldButton) {
            Gesture released = held;
            held = null;
            released.release(x, y);
        } else if (input instanceof Input.Scroll scroll) {
            scroll(scroll.steps());
        }
        return true;
    }

    private void press(Input.Press press, double pixelRatio) {
        x = press.x() / pixelRatio;
        y = press.y() / pixelRatio;
        boolean twice = lastPress != null
                && lastPress.button() == press.button()
                && press.nanos() - lastPress.nanos() < DOUBLE_CLICK_NANOS
                && Math.hypot(press.x() - lastPress.x(), press.y() - lastPress.y()) < DOUBLE_CLICK_PIXELS * pixelRatio;
        lastPress = twice ? null : press;
        Region region = top();
        held = region == null ? background : region.gesture;
        heldButton = press.button();
        held.press(x, y, press.button() != Input.Button.LEFT || press.modified(), twice);
    }

    private void scroll(double steps) {
        boolean covered = false;
        for (int i = regions.size() - 1; i >= 0; i--) {
            if (regions.get(i).box.contains(x, y)) {
                covered = true;
                if (regions.get(i).gesture.scroll(steps, x, y)) {
                    return;
                }
            }
        }
        if (!covered && !Double.isNaN(x)) {
            background.scroll(steps, x, y);
        }
    }

    private @Nullable Region top() {
        for (int i = regions.size() - 1; i >= 0; i--) {
            if (regions.get(i).box.contains(x, y)) {
                return regions.get(i);
            }
        }
        return null;
    }
}
