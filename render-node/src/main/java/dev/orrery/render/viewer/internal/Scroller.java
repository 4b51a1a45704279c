package dev.orrery.render.viewer.internal;

import static org.joml.Math.clamp;

import java.util.function.DoubleConsumer;

/** A view onto something taller, moved by the wheel or by its bar. */
public final class Scroller implements Gesture {
    private static final double PIXELS_PER_STEP = 3 * Theme.ROW;
    private static final double SHORTEST_THUMB = 24;

    private Box box = new Box(0, 0, 0, 0);
    private double contentHeight;
    private double offset;

    /** The content draws itself, given where its top is. */
    public void draw(Ui ui, Box newBox, double newContentHeight, DoubleConsumer content) {
        box = newBox;
        contentHeight = newContentHeight;
        moveTo(offset);
        ui.area(box, this);
        ui.clipped(box, () -> content.accept(box.y() - Math.round(offset)));
        if (slack() > 0) {
            boolean hovered = ui.area(box.last(10), new Bar());
            Box thumb = box.last(7).first(4).row(thumbTop(), thumbHeight());
            ui.canvas.fill(thumb, 2, hovered ? Theme.MUTED : Theme.FAINT);
        }
    }

    /** Moves no more than it must to show a part of the content. */
    public void reveal(double top, double height) {
        offset = Math.min(top, Math.max(offset, top + height - box.height()));
    }

    public void rewind() {
        offset = 0;
    }

    @Override
    public boolean scroll(double steps, double x, double y) {
        moveTo(offset - steps * PIXELS_PER_STEP);
        return true;
    }

    private void moveTo(double wanted) {
        offset = clamp(0, slack(), wanted);
    }

    private double slack() {
        return contentHeight - box.height();
    }

    private double thumbHeight() {
        return Math.max(SHORTEST_THUMB, box.height() * box.height() / contentHeight);
    }

    private double thumbTop() {
        return box.y() + (box.height() - thumbHeight()) * offset / slack();
    }

    private final class Bar implements Gesture {
        private double grip;

        @Override
        public void press(double x, double y, boolean secondary, boolean twice) {
            grip = y - thumbTop();
            if (!(grip >= 0 && grip <= thumbHeight())) {
                grip = thumbHeight() / 2;
                drag(x, y);
            }
        }

        @Override
        public void drag(double x, double y) {
            moveTo(slack() * (y - grip - box.y()) / Math.max(1, box.height() - thumbHeight()));
        }
    }
}
