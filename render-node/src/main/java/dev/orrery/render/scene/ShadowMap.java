package dev.orrery.render.scene;

import dev.orrery.graphics.Color;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Framebuffer;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.Texture;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;

/** How near the Sun the nearest caster is, for each of the four cascades in a quarter of one texture. */
final class ShadowMap implements AutoCloseable {
    /** Texels across one cascade. */
    private static final int SIDE = 1536;

    /** Takes every position to one outside the box, where there is no shadow. */
    private static final Matrix4dc NOWHERE = new Matrix4d().scaling(0).setTranslation(2, 2, 0);

    private final Texture depths;
    private final Framebuffer target;
    private List<Cascades.Slice> slices = List.of();

    ShadowMap(Context context) {
        depths = new Texture(context, 2 * SIDE, 2 * SIDE, PixelFormat.DEPTH32F, Sampler.LINEAR);
        target = new Framebuffer(depths);
    }

    void draw(Cascades cascades, Passes passes) {
        slices = cascades.slices;
        target.clear(Color.TRANSPARENT);
        for (int i = 0; i < slices.size(); i++) {
            Matrix4d eyeToBox = slices.get(i).eyeToBox();
            if (eyeToBox != null) {
                target.bind(SIDE * (i % 2), SIDE * (i / 2), SIDE, SIDE);
                passes.drawCasters(eyeToBox);
            }
        }
    }

    void setUniforms(ShaderProgram program) {
        program.set("u_shadowMap", depths);
        for (int i = 0; i < slices.size(); i++) {
            Cascades.Slice slice = slices.get(i);
            program.set("u_eyeToBoxes[" + i + "]", slice.eyeToBox() == null ? NOWHERE : slice.eyeToBox())
                    .set("u_cascades[" + i + "]", slice.end(), slice.width() / SIDE);
        }
    }

    @Override
    public void close() {
        target.close();
        depths.close();
    }
}
