package dev.orrery.render.gl;

/** This machine offers no OpenGL 3.3. The message is one line, fit to show to a user. */
public final class OpenGlUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    OpenGlUnavailableException(String cause) {
        super("OpenGL 3.3 is not available (" + cause.lines().findFirst().orElse("no reason given")
                + "); on Debian or Ubuntu, install libegl1 libegl-mesa0 libgl1 libglx-mesa0 libgl1-mesa-dri");
    }
}
