package dev.orrery.render.scene;

import dev.orrery.geo.Ellipsoid;
import dev.orrery.graphics.Color;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Buffer;
import dev.orrery.render.internal.gl.BufferUsage;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.RenderState;
import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.Texture;
import dev.orrery.render.internal.gl.VertexArray;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;

/** Draws WGS84. It has no mesh: the shader meets each pixel's ray with the ellipsoid, so it is round at any distance. */
final class Globe implements AutoCloseable {
    private static final ShaderSource SHADER = ShaderSource.of("globe.vert", "globe.frag");
    private static final ShaderSource SHADOWS = ShaderSource.of("globe.vert", "ground-shadows.frag");
    private static final RenderState STATE = RenderState.OPAQUE.withDepthTest(RenderState.DepthTest.ALWAYS);

    private final Context context;
    private final Programs programs;
    private final Lighting lighting;
    private final VertexArray screen;
    private final Map<String, Texture> textures = new LinkedHashMap<>();

    Globe(Context context, Programs programs, Lighting lighting) {
        this.lighting = lighting;
        this.context = context;
        this.programs = programs;
        screen = new VertexArray(context, PrimitiveType.TRIANGLES, List.of(), null);
    }

    /** Draws into the bound framebuffer. The tiles, if there are any, are a picture of the same size. */
    void draw(View view, Color background, @Nullable Texture tiles) {
        if (view.hasGlobe()) {
            if (textures.isEmpty()) {
                upload(EarthMap.builtIn());
            }
            ShaderProgram program =
                    lighting.program(programs, tiles == null ? SHADER : SHADER.with("TILES"), view, false);
            textures.forEach(program::set);
            if (tiles != null) {
                program.set("u_tiles", tiles);
            }
            draw(view, program.set("u_background", background.red(), background.green(), background.blue()), STATE);
        }
    }

    /** Apart from the rest, since shadows move while the camera stands still. */
    void drawShadows(View view) {
        if (view.hasGlobe() && lighting.hasShadowsDrawn()) {
            draw(
                    view,
                    lighting.program(programs, SHADOWS, view, true),
                    STATE.withBlends(true).withWritesDepth(false));
        }
    }

    /** For picking: hides what the globe hides, and leaves the colour zero. */
    void drawDepth(View view) {
        if (view.hasGlobe()) {
            draw(view, programs.get(SHADER.with("PICK")), STATE);
        }
    }

    @Override
    public void close() {
        screen.close();
        textures.values().forEach(Texture::close);
    }

    private void draw(View view, ShaderProgram program, RenderState state) {
        double equatorial = Ellipsoid.WGS84.equatorialRadius();
        Vector3d inverseRadii = new Vector3d(1 / equatorial, 1 / equatorial, 1 / Ellipsoid.WGS84.polarRadius());
        Vector3d origin = view.camera().position().toVector().mul(inverseRadii);
        view.setUniforms(program, new Matrix4d());
        program.set("u_inverseRadii", inverseRadii)
                .set("u_origin", origin)
                .set("u_clearance", origin.lengthSquared() - 1);
        context.draw(program, state, screen, 0, 3, 1);
    }

    private void upload(EarthMap map) {
        Sampler magnified = new Sampler(Sampler.Filter.LINEAR, Sampler.Wrap.REPEAT, Sampler.Wrap.CLAMP);
        Sampler minified = new Sampler(Sampler.Filter.MIPMAPPED, Sampler.Wrap.REPEAT, Sampler.Wrap.CLAMP);
        textures.put("u_image", Texture.of(context, map.image(), minified));
        textures.put("u_landImage", Texture.of(context, map.land(), magnified));
        textures.put("u_seaImage", Texture.of(context, map.sea(), magnified));

        OutlineGrid grid = map.outlines();
        Buffer segments = new Buffer(context, BufferUsage.STATIC_DRAW).set(grid.segments);
        textures.put("u_segments", Texture.ofBuffer(segments, PixelFormat.RGBA32F));
        Texture cells = new Texture(context, grid.columns, grid.rows, PixelFormat.R32I, Sampler.NEAREST);
        textures.put("u_cells", cells);
        ByteBuffer bytes = MemoryUtil.memAlloc(Integer.BYTES * grid.cells.length);
        try {
            bytes.asIntBuffer().put(grid.cells);
            cells.write(0, 0, grid.columns, grid.rows, bytes);
        } finally {
            MemoryUtil.memFree(bytes);
        }
    }
}
