package dev.orrery.render;

/** No window can be opened here, though drawing offscreen may still work. The message is one line. */
public final class NoDisplayException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The reason becomes part of the message. */
    public NoDisplayException(String reason) {
        super("cannot open a window: " + reason);
    }
}
