package dev.orrery.render.scene;

import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Framebuffer;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.Texture;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scene's framebuffers at one size, each made when it is first needed. */
final class RenderTargets implements AutoCloseable {
    enum Role {
        /** The globe alone, kept for as long as the camera stands still. */
        BACKDROP,
        /** The map tiles alone, for the globe to read. */
        TILES,
        MULTISAMPLED,
        PICTURE,
        PICK
    }

    private static final int SAMPLES = 4;

    private final Context context;
    private final int width;
    private final int height;
    private final Map<Role, Framebuffer> framebuffers = new EnumMap<>(Role.class);
    private @Nullable Texture tiles;

    RenderTargets(Context context, int width, int height) {
        this.context = context;
        this.width = width;
        this.height = height;
        framebuffers.put(Role.PICTURE, create(Role.PICTURE)); // so that an impossible size is refused at once
    }

    Framebuffer get(Role role) {
        return framebuffers.computeIfAbsent(role, this::create);
    }

    /** What has been drawn into {@link Role#TILES}. */
    Texture tiles() {
        if (tiles == null) {
            tiles = new Texture(context, width, height, PixelFormat.RGBA8, Sampler.NEAREST);
        }
        return tiles;
    }

    @Override
    public void close() {
        framebuffers.values().forEach(Framebuffer::close);
        if (tiles != null) {
            tiles.close();
        }
    }

    private Framebuffer create(Role role) {
        return role == Role.TILES
                ? new Framebuffer(tiles())
                : new Framebuffer(context, width, height, role == Role.MULTISAMPLED ? SAMPLES : 1);
    }
}
