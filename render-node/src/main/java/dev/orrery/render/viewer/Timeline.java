package dev.orrery.render.viewer;

import static org.joml.Math.clamp;

import dev.orrery.render.viewer.internal.Box;
import dev.orrery.render.viewer.internal.Gesture;
import dev.orrery.render.viewer.internal.Theme;
import dev.orrery.render.viewer.internal.Ui;
import dev.orrery.time.JulianDate;

/** The strip of time: drag to scrub, use the wheel to zoom, and drag with the right button to slide. */
final class Timeline implements Gesture {
    private static final double PIXELS_FOR_A_LABEL = 84;
    private static final double MARGIN = 8;

    private final ViewerClock clock;
    private final TimeWindow window;
    private Box track = new Box(0, 0, 1, 1);
    private boolean held;
    private boolean sliding;
    private boolean resume;
    private double lastX;

    /** Whether the clock was in sight at the last picture. If the user has moved the window off it, it stays off. */
    private boolean following = true;

    Timeline(ViewerClock clock, TimeWindow window) {
        this.clock = clock;
        this.window = window;
    }

    /** Brings the clock back into sight. */
    void follow() {
        following = true;
    }

    void draw(Ui ui, Box box) {
        if (following && !held) {
            window.keep(clock.time());
        }
        boolean hovered = ui.area(box, this);
        track = box.trim(MARGIN, MARGIN).row(box.y() + 14, 4);
        double share = window.shareOf(clock.time());
        double head = xOf(clamp(0, 1, share));
        ui.canvas.fill(track, 2, Theme.EDGE);
        ui.canvas.fill(track.first(head - track.x()), 2, 0x806CB6FF);
        drawTicks(ui, box);
        if (window.isZoomed()) {
            drawOverview(ui, track.row(box.y() + 2, 2));
        }
        boolean inSight = share >= 0 && share <= 1;
        following |= inSight;
        ui.canvas.disc(head, track.middleY(), hovered || held ? 7 : 6, inSight ? Theme.ACCENT : Theme.FAINT);
        if (hovered && window.seconds() > 0) {
            JulianDate time = window.timeAt(shareAt(ui.pointer.x()));
            ui.canvas.fill(new Box(Math.round(ui.pointer.x()), track.y() - 5, 1, 14), 0, Theme.TEXT);
            ui.hint(
                    new Box(ui.pointer.x(), box.y(), 0, 0),
                    Formats.date(time) + "  " + Formats.timeOfDay(time, window.seconds() < 60));
        }
    }

    @Override
    public void press(double x, double y, boolean secondary, boolean twice) {
        held = true;
        sliding = secondary;
        lastX = x;
        resume = !sliding && !clock.isPaused();
        if (!sliding) {
            clock.pause();
            clock.seek(window.timeAt(shareAt(x)));
        }
    }

    @Override
    public void drag(double x, double y) {
        if (sliding) {
            window.slide(shareAt(lastX) - shareAt(x));
            following = false;
        } else {
            clock.seek(window.timeAt(clamp(0, 1, shareAt(x))));
        }
        lastX = x;
    }

    @Override
    public void release(double x, double y) {
        held = false;
        if (resume) {
            clock.play();
        }
    }

    @Override
    public boolean scroll(double steps, double x, double y) {
        window.zoom(Math.pow(0.75, steps), clamp(0, 1, shareAt(x)));
        following = false;
        return true;
    }

    private void drawTicks(Ui ui, Box box) {
        for (Ticks.Tick tick :
                Ticks.between(window.shown().start(), window.shown().stop(), track.width() / PIXELS_FOR_A_LABEL)) {
            double x = Math.round(xOf(window.shareOf(tick.time())));
            double width = Math.ceil(ui.text.width(tick.label(), Theme.SMALL));
            double left = clamp(box.x(), box.right() - width, x - width / 2);
            ui.canvas.fill(new Box(x, track.bottom() + 3, 1, 4), 0, Theme.FAINT);
            ui.text.left(tick.label(), new Box(left, track.bottom() + 9, width, 12), Theme.SMALL);
        }
    }

    /** Where the window lies in the whole span. */
    private void drawOverview(Ui ui, Box line) {
        TimeWindow whole = new TimeWindow(window.span());
        double from = line.width() * Math.max(0, whole.shareOf(window.shown().start()));
        double to = line.width() * Math.min(1, whole.shareOf(window.shown().stop()));
        ui.canvas.fill(line, 1, Theme.WELL);
        ui.canvas.fill(new Box(line.x() + from, line.y(), Math.max(3, to - from), line.height()), 1, Theme.MUTED);
    }

    private double xOf(double share) {
        return track.x() + share * track.width();
    }

    private double shareAt(double x) {
        return (x - track.x()) / Math.max(1, track.width());
    }
}
