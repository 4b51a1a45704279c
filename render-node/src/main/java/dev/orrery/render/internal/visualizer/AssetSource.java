package dev.orrery.render.internal.visualizer;

import java.io.IOException;

/** Where the images and models that entities name come from, but for {@code data:} URIs. It decides what is allowed. */
@FunctionalInterface
public interface AssetSource {
    /** Refuses everything. */
    AssetSource NONE = uri -> {
        throw new IllegalArgumentException("only data: URIs are read here");
    };

    /**
     * The content behind a URI, which comes from a feed and so from anyone. Several threads call it at once.
     *
     * @throws IllegalArgumentException if it is not allowed, or too large
     * @throws IOException if it cannot be had now, and is worth asking for again
     */
    byte[] read(String uri) throws IOException;
}
