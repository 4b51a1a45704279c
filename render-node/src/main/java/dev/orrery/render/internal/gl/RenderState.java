package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

/**
 * The fixed-function settings of one draw. Depth is reversed, so that floats spend their precision far away: 1 is
 * nearest, and 0 infinitely far. Blending expects colours multiplied by their alpha. Front faces wind anticlockwise.
 */
public record RenderState(DepthTest depthTest, boolean writesDepth, boolean blends, Cull cull) {
    public static final RenderState OPAQUE = new RenderState(DepthTest.NEARER_OR_EQUAL, true, false, Cull.NONE);
    public static final RenderState TRANSLUCENT = new RenderState(DepthTest.NEARER_OR_EQUAL, false, true, Cull.NONE);

    /** When a fragment is kept, compared with what is there already. */
    public enum DepthTest {
        ALWAYS(GL_ALWAYS),
        NEARER_OR_EQUAL(GL_GEQUAL),
        FARTHER(GL_LESS);

        final int code;

        DepthTest(int code) {
            this.code = code;
        }
    }

    /** Which faces are dropped. */
    public enum Cull {
        NONE,
        BACK,
        FRONT
    }

    public RenderState withDepthTest(DepthTest test) {
        return new RenderState(test, writesDepth, blends, cull);
    }

    public RenderState withWritesDepth(boolean writes) {
        return new RenderState(depthTest, writes, blends, cull);
    }

    public RenderState withBlends(boolean blend) {
        return new RenderState(depthTest, writesDepth, blend, cull);
    }

    public RenderState withCull(Cull faces) {
        return new RenderState(depthTest, writesDepth, blends, faces);
    }

    void apply() {
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(depthTest.code);
        glDepthMask(writesDepth);
        enable(GL_BLEND, blends);
        glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
        enable(GL_CULL_FACE, cull != Cull.NONE);
        glCullFace(cull == Cull.FRONT ? GL_FRONT : GL_BACK);
    }

    private static void enable(int capability, boolean enabled) {
        if (enabled) {
            glEnable(capability);
        } else {
            glDisable(capability);
        }
    }
}
