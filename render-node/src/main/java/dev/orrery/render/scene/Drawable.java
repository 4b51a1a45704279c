package dev.orrery.render.scene;

/**
 * Something that a {@link Scene} draws: a {@link Primitive}, one of this package's collections, or a {@link DrawableGroup}.
 * There are no other kinds. It belongs to one scene, and once added to it, only that scene's thread may use it.
 */
public abstract class Drawable implements AutoCloseable {
    Drawable() {}

    /**
     * Brings its OpenGL objects up to date, making them the first time, and submits its commands to the frame. It is
     * called for every picture and every pick.
     */
    abstract void update(FrameState frame);

    /** Frees what it holds on the GPU. A scene or a group does this on removing it; drawing it afterwards is an error. */
    @Override
    public abstract void close();
}
