package dev.orrery.render.viewer.internal;

import static org.joml.Math.clamp;

import org.jspecify.annotations.Nullable;

/** Widgets that are laid out afresh for each picture. Each call draws one, and tells the pointer where it is. */
public final class Ui {
    private static final double RADIUS = 6;

    public final Canvas canvas;
    public final Lettering text;
    public final Pointer pointer;
    private Box window = new Box(0, 0, 0, 0);
    private Box clip = window;
    private @Nullable Runnable tooltip;

    public Ui(Canvas canvas, Pointer pointer) {
        this.canvas = canvas;
        this.text = canvas.lettering();
        this.pointer = pointer;
    }

    /** The size is in the framebuffer's own pixels. */
    public void frame(int width, int height, double pixelRatio, Runnable widgets) {
        window = new Box(0, 0, Math.ceil(width / pixelRatio), Math.ceil(height / pixelRatio));
        clip = window;
        tooltip = null;
        pointer.reset();
        canvas.frame(width, height, pixelRatio, () -> {
            widgets.run();
            if (tooltip != null) {
                tooltip.run();
            }
        });
    }

    public Box window() {
        return window;
    }

    public void clipped(Box box, Runnable widgets) {
        Box outer = clip;
        clip = outer.intersect(box);
        canvas.clipped(box, widgets);
        clip = outer;
    }

    /** Returns whether the cursor rests on it. */
    public boolean area(Box box, Gesture gesture) {
        return pointer.add(box.intersect(clip), gesture);
    }

    /** A surface for other widgets, which keeps the mouse from the globe. */
    public void panel(Box box) {
        canvas.slab(box, 10, Theme.PANEL);
        canvas.outline(box, 10, 1, Theme.EDGE);
        area(box, Gesture.NONE);
    }

    /** The background of something to click. Returns whether the cursor rests on it. */
    public boolean clickable(Box box, boolean active, Runnable action) {
        return clickable(box, active, action, action);
    }

    public boolean clickable(Box box, boolean active, Runnable action, Runnable onSecondClick) {
        boolean hovered = area(box, new Gesture() {
            private boolean second;

            @Override
            public void press(double x, double y, boolean secondary, boolean twice) {
                second = twice;
            }

            @Override
            public void release(double x, double y) {
                if (box.contains(x, y)) {
                    (second ? onSecondClick : action).run();
                }
            }
        });
        if (active || hovered) {
            canvas.fill(box, RADIUS, active ? Theme.ACCENT_WASH : Theme.HOVER);
        }
        return hovered;
    }

    public void button(Box box, Icon icon, boolean active, String hint, Runnable action) {
        button(box, icon, 0, active, hint, action);
    }

    public void button(Box box, Icon icon, double angle, boolean active, String hint, Runnable action) {
        if (clickable(box, active, action)) {
            hint(box, hint);
        }
        icon.draw(canvas, box, angle, active ? Theme.ACCENT : Theme.TEXT);
    }

    public void button(Box box, String label, boolean active, String hint, Runnable action) {
        canvas.fill(box, RADIUS, Theme.WELL);
        if (clickable(box, active, action)) {
            hint(box, hint);
        }
        text.centre(label, box, Theme.BODY.in(active ? Theme.ACCENT : Theme.TEXT));
    }

    public void rule(Box across, double y) {
        canvas.fill(across.row(Math.rint(y), 1), 0, Theme.EDGE);
    }

    /** A line of text beside a box, on top of everything. */
    public void hint(Box about, String hint) {
        tooltip = () -> {
            double width = Math.min(Math.ceil(text.width(hint, Theme.BODY)) + 20, window.width() - 8);
            double x = clamp(4, window.width() - width - 4, Math.rint(about.middleX() - width / 2));
            boolean above = about.y() > window.height() / 2;
            Box box = new Box(x, above ? about.y() - Theme.ROW - 8 : about.bottom() + 8, width, Theme.ROW);
            canvas.fill(box, RADIUS, Theme.SOLID);
            canvas.outline(box, RADIUS, 1, Theme.EDGE);
            text.centre(hint, box.inset(8, 0), Theme.BODY);
        };
    }
}
