package dev.orrery.render.scene;

import dev.orrery.geo.Ellipsoid;
import dev.orrery.graphics.Color;
import dev.orrery.render.Image;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.Texture;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What an {@link Appearance} means to {@code primitive.frag}: its defines, its uniforms, and its texture, which it owns. */
final class Shading implements AutoCloseable {
    private static final PolylineMaterial PLAIN_LINE = PolylineMaterial.color(Color.WHITE);

    final Appearance appearance;
    private final @Nullable Material material;
    private final PolylineMaterial lineMaterial;
    private final boolean lit;
    private final boolean closed;
    private @Nullable Texture texture;

    Shading(Appearance appearance) {
        this.appearance = appearance;
        lineMaterial = appearance instanceof PolylineMaterialAppearance line ? line.material() : PLAIN_LINE;
        if (appearance instanceof MaterialAppearance surface) {
            material = surface.material();
            closed = surface.closed();
        } else {
            material = appearance instanceof EllipsoidSurfaceAppearance level ? level.material() : null;
            closed = appearance instanceof PerInstanceColorAppearance colored && colored.closed();
        }
        lit = appearance.vertexFormat().normal() || appearance instanceof EllipsoidSurfaceAppearance;
    }

    /** The shading of another appearance, which takes over the texture if it can use it. This one is closed. */
    Shading replacedBy(Appearance other) {
        Shading next = new Shading(other);
        if (material != null && next.material != null && Objects.equals(material.image(), next.material.image())) {
            next.texture = texture;
            texture = null;
        }
        close();
        return next;
    }

    boolean isClosed() {
        return closed;
    }

    boolean isTranslucent() {
        if (material != null) {
            return material.isTranslucent();
        }
        // A gap that is wholly transparent is cut out, and needs no blending.
        double second = lineMaterial.secondColor.alpha();
        return lineMaterial.color.alpha() < 1 || (second > 0 && second < 1) || glows();
    }

    /** Refuses a mesh that this cannot colour. */
    void requireSuits(PrimitiveType type) {
        if (appearance instanceof PolylineMaterialAppearance && type != PrimitiveType.LINES) {
            throw new IllegalArgumentException("a PolylineMaterialAppearance needs LINES, but the geometry is " + type);
        }
    }

    /**
     * Whether the shader fades the edges of lines. Plain ones, which are mostly outlines, are left to multisampling
     * instead: only that stays right both before and behind the translucent faces that they so often bound.
     */
    boolean softensEdges(PrimitiveType type) {
        return type == PrimitiveType.LINES && !(appearance instanceof PerInstanceColorAppearance);
    }

    List<String> defines(PrimitiveType type) {
        List<String> defines = new ArrayList<>(List.of(type.name()));
        if (softensEdges(type)) {
            defines.add("SOFT_EDGES");
        }
        if (material != null) {
            defines.add(material.define());
        }
        if (lit && type == PrimitiveType.TRIANGLES) {
            defines.add("LIT");
        }
        if (closed) {
            defines.add("CLOSED");
        }
        if (appearance instanceof EllipsoidSurfaceAppearance) {
            defines.add("ELLIPSOID_NORMALS");
        }
        return defines;
    }

    void setUniforms(ShaderProgram program, FrameState frame) {
        setGroundUniforms(program, frame.view());
        program.setInt("u_lineKind", lineMaterial.kindCode())
                .set("u_lineColor", lineMaterial.color)
                .set("u_lineSecondColor", lineMaterial.secondColor)
                .set("u_lineParameters", lineMaterial.firstParameter, lineMaterial.secondParameter);
        if (material != null) {
            material.setUniforms(program);
        }
        if (texture != null) {
            program.set("u_image", texture);
        }
    }

    /** Uploads the material's image, if it has one, the first time. */
    void prepare(Context context) {
        Image image = material == null ? null : material.image();
        if (image != null && texture == null) {
            texture = Texture.of(context, image, Sampler.MIPMAPPED);
        }
    }

    /** Sets the uniforms of {@code ground.glsl}. */
    static void setGroundUniforms(ShaderProgram program, View view) {
        program.set("u_camera", view.camera().position().toVector())
                .set("u_axisStretch", 1, 1, Ellipsoid.WGS84.equatorialRadius() / Ellipsoid.WGS84.polarRadius());
    }

    @Override
    public void close() {
        if (texture != null) {
            texture.close();
            texture = null;
        }
    }

    private boolean glows() {
        return lineMaterial.equals(
                PolylineMaterial.glow(lineMaterial.color, lineMaterial.firstParameter, lineMaterial.secondParameter));
    }
}
