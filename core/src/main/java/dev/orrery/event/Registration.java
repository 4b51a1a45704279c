package dev.orrery.event;

/** A listener's place on an event. Closing it removes the listener, and closing it again does nothing. */
@FunctionalInterface
public interface Registration extends AutoCloseable {
    /** For things that never change. */
    Registration NONE = () -> {};

    @Override
    void close();
}
