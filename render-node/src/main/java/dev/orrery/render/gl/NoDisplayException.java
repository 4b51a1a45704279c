package dev.orrery.render.gl;

/** No window can be opened here, though drawing offscreen may still work. The message is one line. */
public final class NoDisplayException extends RuntimeException {
    private static final long serialVersionUID = 1;

    NoDisplayException(String cause) {
        super("cannot open a window: " + cause);
    }
}
