package dev.orrery.render.scene;

/** Something that a {@link Scene} draws. The scene calls it on its own thread, and closes it when it is removed. */
public interface Drawable extends AutoCloseable {
    /**
     * Brings its OpenGL objects up to date, making them the first time, and submits its commands to the frame. It is
     * called for every picture and every pick.
     */
    void update(FrameState frame);

    /** Closes the OpenGL objects that it made. */
    @Override
    void close();
}
