package dev.orrery.render.scene;

import dev.orrery.render.Image;
import java.io.IOException;
import java.util.Optional;

/**
 * Square map tiles in the Web Mercator projection, as web maps have them: level 0 is one tile, each level halves the
 * last, and x and y count from the north-west. Several threads in the background call it at once.
 */
public interface TileSource {
    /** The deepest level that is worth asking for. */
    int maximumLevel();

    /**
     * A tile, drawn about 256 pixels wide whatever its size; or empty if there is none, and a coarser one must do.
     *
     * @throws IOException if it cannot be had now. It is asked for again later; telling the user is up to the source.
     */
    Optional<Image> read(int level, int x, int y) throws IOException;
}
