package dev.orrery.render.visualizer;

import dev.orrery.proto.internal.Text;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user what could not be drawn: one line for an entity, however often it fails, and not without end. */
final class Warnings {
    private static final int MOST_ENTITIES = 100;
    private static final int LONGEST_PROBLEM = 240;

    private final Consumer<String> sink;
    private final Set<String> warned = new HashSet<>();

    Warnings(Consumer<String> sink) {
        this.sink = sink;
    }

    void warn(String id, Throwable problem) {
        warn(id, problem.getMessage() == null ? problem.toString() : problem.getMessage());
    }

    void warn(String id, String problem) {
        if (warned.size() < MOST_ENTITIES && warned.add(id)) {
            String shortened =
                    problem.length() > LONGEST_PROBLEM ? problem.substring(0, LONGEST_PROBLEM) + "..." : problem;
            sink.accept("entity " + Text.quote(id) + " is not fully drawn: " + Text.printable(shortened));
            if (warned.size() == MOST_ENTITIES) {
                sink.accept("that makes " + MOST_ENTITIES + " entities; no more will be named");
            }
        }
    }
}
