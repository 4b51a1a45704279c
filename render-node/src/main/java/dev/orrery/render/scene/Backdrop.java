package dev.orrery.render.scene;

import dev.orrery.graphics.Color;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Framebuffer;
import dev.orrery.render.scene.RenderTargets.Role;
import org.jspecify.annotations.Nullable;

/** What lies behind a scene's drawables: space, the globe and its map tiles. It is drawn again only when it changes. */
final class Backdrop implements AutoCloseable {
    private final Context context;
    private final Programs programs;
    private final Globe globe;
    private @Nullable TileLayer tiles;
    private Color color = Color.BLACK;
    private boolean current;

    /** The globe stays the caller's. */
    Backdrop(Context context, Programs programs, Globe globe) {
        this.context = context;
        this.programs = programs;
        this.globe = globe;
    }

    void setColor(Color newColor) {
        color = newColor.withAlpha(1);
        outdate();
    }

    void setTiles(@Nullable TileSource source, Runnable onArrival) {
        close();
        tiles = source == null ? null : new TileLayer(context, source, onArrival);
        outdate();
    }

    /** Call it when the view, the targets or the light have changed. */
    void outdate() {
        current = false;
    }

    /** Its colours and depths. If they must be complete, it waits for the tiles. */
    Framebuffer picture(View view, RenderTargets targets, boolean mustBeComplete) {
        Framebuffer picture = targets.get(Role.BACKDROP);
        boolean otherTiles = tiles != null && tiles.update(view, mustBeComplete);
        if (otherTiles || !current) {
            if (tiles != null) {
                targets.get(Role.TILES).clear(Color.TRANSPARENT);
                tiles.draw(view, programs);
            }
            picture.clear(color);
            globe.draw(view, color, tiles == null ? null : targets.tiles());
            current = true;
        }
        return picture;
    }

    @Override
    public void close() {
        if (tiles != null) {
            tiles.close();
        }
    }
}
