package dev.orrery.server.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Warnings about one request: each kind once, and a bounded number in all. */
public final class Warnings {
    private static final int MOST = 100;

    private final Map<String, String> byKind = new LinkedHashMap<>();
    private boolean overflowed;

    public void add(String message) {
        add(message, message);
    }

    /** Only the first message of a kind is kept. */
    public void add(String kind, String message) {
        if (byKind.size() < MOST) {
            byKind.putIfAbsent(kind, message);
        } else if (!byKind.containsKey(kind)) {
            overflowed = true;
        }
    }

    public List<String> toList() {
        return Stream.concat(
                        byKind.values().stream(),
                        overflowed ? Stream.of("there are more warnings than these " + MOST) : Stream.empty())
                .toList();
    }
}
