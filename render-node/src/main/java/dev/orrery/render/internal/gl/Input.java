package dev.orrery.render.internal.gl;

/** Something that has happened to a {@link Window}. Places are in the framebuffer's pixels, from the top left. */
public sealed interface Input {
    enum Button {
        LEFT,
        RIGHT,
        MIDDLE
    }

    /** Keys that type nothing, and shortcuts, which take Ctrl or Command. */
    enum Key {
        ESCAPE,
        ENTER,
        TAB,
        BACKSPACE,
        DELETE,
        LEFT,
        RIGHT,
        UP,
        DOWN,
        PAGE_UP,
        PAGE_DOWN,
        HOME,
        END,
        F1,
        F11,
        F12,
        COPY,
        PASTE,
        SELECT_ALL,
        FIND,
        QUIT
    }

    /**
     * A button has gone down.
     *
     * @param modified whether Ctrl, Command or Shift is held
     * @param nanos only for comparing with that of another press
     */
    record Press(Button button, double x, double y, boolean modified, long nanos) implements Input {}

    record Release(Button button, double x, double y) implements Input {}

    record Move(double x, double y) implements Input {}

    /** The cursor has left the window. */
    record Leave() implements Input {}

    /** Steps are positive away from the user. */
    record Scroll(double steps, double x, double y) implements Input {}

    record Stroke(Key key) implements Input {}

    /** A character, as the keyboard's layout makes it. */
    record Typed(int codePoint) implements Input {}

    /** The window has been resized or uncovered, and must be drawn again. */
    record Damage() implements Input {}
}
