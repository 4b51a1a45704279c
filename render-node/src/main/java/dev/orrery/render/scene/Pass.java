package dev.orrery.render.scene;

import dev.orrery.render.internal.gl.RenderState;

/** When in a frame a command is drawn. */
enum Pass {
    /** First, in the order submitted. */
    OPAQUE,

    /**
     * For what is mostly solid but has soft edges, such as lines and text: after the opaque, in the order submitted. In
     * a frame with translucent commands it is drawn twice, its solid fragments before them and the rest after, so that
     * it is tinted by what is in front and its edges cut no holes in what is behind.
     */
    SOFT_EDGED,

    /** Last, from the farthest bounding sphere to the nearest. Commands as far as each other keep their order. */
    TRANSLUCENT;

    RenderState usualState() {
        return switch (this) {
            case OPAQUE -> RenderState.OPAQUE;
            case SOFT_EDGED -> RenderState.OPAQUE.withBlends(true);
            case TRANSLUCENT -> RenderState.TRANSLUCENT;
        };
    }
}
