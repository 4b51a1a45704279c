package dev.orrery.property;

import dev.orrery.time.JulianDate;
import org.jspecify.annotations.Nullable;

/** Names a property of an entity, as {@code id#point.color} does in CZML. */
public record Reference(String id, String path) {
    /** Finds what references point at. */
    @FunctionalInterface
    public interface Resolver {
        /** The property, or null if it does not exist (yet). Which one is meant may depend on the time. */
        @Nullable
        Property<?> resolve(Reference reference, JulianDate time);
    }

    /**
     * Reads {@code id#path}. A backslash makes the next character, such as {@code #} or {@code .}, plain text. An
     * empty id stays empty; in CZML it means the entity that holds the reference.
     */
    public static Reference parse(String text) {
        StringBuilder part = new StringBuilder();
        String id = null;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next == '\\' && i + 1 < text.length()) {
                part.append(text.charAt(++i));
            } else if (next == '#' && id == null) {
                id = part.toString();
                part.setLength(0);
            } else {
                part.append(next);
            }
        }
        if (id == null || part.isEmpty()) {
            throw new IllegalArgumentException("a reference has the form id#property, such as ship#position");
        }
        return new Reference(id, part.toString());
    }

    /** The text that {@link #parse} reads back. */
    @Override
    public String toString() {
        String custom = "properties.";
        String escapedPath = path.startsWith(custom)
                ? custom + escape(path.substring(custom.length())).replace(".", "\\.")
                : escape(path);
        return escape(id) + "#" + escapedPath;
    }

    private static String escape(String text) {
        return text.replace("\\", "\\\\").replace("#", "\\#");
    }
}
