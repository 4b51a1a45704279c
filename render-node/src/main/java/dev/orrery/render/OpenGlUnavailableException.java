package dev.orrery.render;

/** This machine offers no OpenGL 3.3. The message is one line, fit to show to a user. */
public final class OpenGlUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The reason becomes part of the message. */
    public OpenGlUnavailableException(String reason) {
        super("OpenGL 3.3 is not available (" + reason.lines().findFirst().orElse("no reason given")
                + "); on Debian or Ubuntu, install libegl1 libegl-mesa0 libgl1 libglx-mesa0 libgl1-mesa-dri");
    }
}
