package dev.orrery.render.scene;

import dev.orrery.render.gl.Context;
import dev.orrery.render.gl.Framebuffer;
import java.util.EnumMap;
import java.util.Map;

/** A scene's framebuffers at one size, each made when it is first needed. */
final class RenderTargets implements AutoCloseable {
    enum Role {
        /** The globe alone, kept for as long as the camera stands still. */
        BACKDROP,
        MULTISAMPLED,
        PICTURE,
        PICK
    }

    private static final int SAMPLES = 4;

    private final Context context;
    private final int width;
    private final int height;
    private final Map<Role, Framebuffer> framebuffers = new EnumMap<>(Role.class);

    RenderTargets(Context context, int width, int height) {
        this.context = context;
        this.width = width;
        this.height = height;
        framebuffers.put(Role.PICTURE, create(Role.PICTURE)); // so that an impossible size is refused at once
    }

    Framebuffer get(Role role) {
        return framebuffers.computeIfAbsent(role, this::create);
    }

    @Override
    public void close() {
        framebuffers.values().forEach(Framebuffer::close);
    }

    private Framebuffer create(Role role) {
        return new Framebuffer(context, width, height, role == Role.MULTISAMPLED ? SAMPLES : 1);
    }
}
