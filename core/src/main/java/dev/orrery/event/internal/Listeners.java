package dev.orrery.event.internal;

import dev.orrery.event.Registration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The listeners of one event. They may add and remove listeners while it is being raised. */
public final class Listeners<T> {
    private final List<Consumer<? super T>> listeners = new CopyOnWriteArrayList<>();

    public Registration add(Consumer<? super T> listener) {
        // A wrapper of its own gives each registration an identity, even where a listener is added twice.
        Consumer<T> entry = listener::accept;
        listeners.add(entry);
        return () -> listeners.remove(entry);
    }

    public boolean isEmpty() {
        return listeners.isEmpty();
    }

    public void raise(T event) {
        for (Consumer<? super T> listener : listeners) {
            listener.accept(event);
        }
    }
}
