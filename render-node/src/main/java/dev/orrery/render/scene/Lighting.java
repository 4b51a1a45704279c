package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.time.JulianDate;
import org.jspecify.annotations.Nullable;

/** What lights a scene, as the defines and uniforms of {@code light.glsl}. */
final class Lighting implements AutoCloseable {
    boolean sunlight;
    boolean shadows;
    Cartesian3 sun = Sun.directionAt(JulianDate.ofTaiNanos(0));

    private final Context context;
    private @Nullable ShadowMap shadowMap;
    private boolean shadowsDrawn;

    Lighting(Context context) {
        this.context = context;
    }

    boolean isSunlit() {
        return sunlight || shadows;
    }

    /** Whether anything casts a shadow in this frame. */
    boolean hasShadowsDrawn() {
        return shadowsDrawn;
    }

    /** It leaves another framebuffer bound. */
    void drawShadowMap(FrameState frame, Passes passes) {
        shadowsDrawn = !frame.casters.isEmpty();
        if (shadowsDrawn) {
            if (shadowMap == null) {
                shadowMap = new ShadowMap(context);
            }
            shadowMap.draw(new Cascades(frame.view(), sun, frame.casterBounds()), passes);
        }
    }

    /** The program for a shader under this light, with the light's uniforms set. */
    ShaderProgram program(Programs programs, ShaderSource shader, View view, boolean receivesShadows) {
        if (!isSunlit()) {
            return programs.get(shader);
        }
        ShadowMap received = receivesShadows && shadowsDrawn ? shadowMap : null;
        ShaderSource sunlit = shader.with("SUNLIGHT");
        ShaderProgram program = programs.get(received == null ? sunlit : sunlit.with("RECEIVES_SHADOWS"));
        Shading.setGroundUniforms(program.set("u_sun", sun.toVector()), view);
        if (received != null) {
            received.setUniforms(program);
        }
        return program;
    }

    @Override
    public void close() {
        if (shadowMap != null) {
            shadowMap.close();
        }
    }
}
