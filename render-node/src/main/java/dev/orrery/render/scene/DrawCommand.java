package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.render.internal.gl.RenderState;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.ShaderSource;
import dev.orrery.render.internal.gl.VertexArray;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;

/**
 * One draw call, which the scene culls, orders and issues. The scene compiles and owns the program, and sets the
 * uniforms of {@code view.glsl} and {@code fragment.glsl}; the fragment shader must end in {@code writeFragment}.
 */
final class DrawCommand {
    private static final Matrix4dc IDENTITY = new Matrix4d();

    final Pass pass;
    final ShaderSource shader;
    final VertexArray vertices;
    int first;
    int count;
    int instances = 1;
    RenderState renderState;
    Matrix4dc modelMatrix = IDENTITY;
    Consumer<ShaderProgram> uniforms = program -> {};

    @Nullable
    BoundingSphere bounds;

    boolean culled = true;
    boolean multisampled = true;
    boolean castsShadows;
    boolean receivesShadows;

    /** Tighter than the bounds, where the command draws things that lie far apart. */
    @Nullable
    List<BoundingSphere> casterBounds;

    int pickCount;
    IntFunction<? extends @Nullable Object> pickIds = index -> null;

    /** Draws all the vertices once, in the pass's usual state, and cannot be picked. */
    DrawCommand(Pass pass, ShaderSource shader, VertexArray vertices) {
        this.pass = pass;
        this.shader = shader;
        this.vertices = vertices;
        this.count = vertices.count();
        this.renderState = pass.usualState();
    }

    /** Draws only these indices, or these vertices where there are no indices. */
    DrawCommand range(int firstIndex, int indexCount) {
        first = firstIndex;
        count = indexCount;
        return this;
    }

    DrawCommand instances(int instanceCount) {
        instances = instanceCount;
        return this;
    }

    DrawCommand renderState(RenderState state) {
        renderState = state;
        return this;
    }

    /** From the vertices' coordinates to Earth-fixed ones. It must be affine and have an inverse. */
    DrawCommand modelMatrix(Matrix4dc matrix) {
        modelMatrix = matrix;
        return this;
    }

    /** Sets the command's own uniforms and textures, just before each time that it is drawn. */
    DrawCommand uniforms(Consumer<ShaderProgram> setter) {
        uniforms = setter;
        return this;
    }

    /** An Earth-fixed sphere around all that is drawn, for culling and ordering. With none, it counts as nearest. */
    DrawCommand bounds(BoundingSphere sphere) {
        bounds = sphere;
        return this;
    }

    /** Whether to skip the command when its bounds are out of sight, which is the default. */
    DrawCommand cull(boolean cull) {
        culled = cull;
        return this;
    }

    /** Says that the shader softens its own edges. A frame in which all do so is spared the cost of multisampling. */
    DrawCommand smoothsOwnEdges() {
        multisampled = false;
        return this;
    }

    /**
     * What it does while the scene has shadows; at first nothing. To cast, it needs bounds and a vertex shader that
     * ends in {@code eyeToClip}. To receive, its fragment shader calls {@code light.glsl}.
     */
    DrawCommand shadows(ShadowMode mode) {
        castsShadows = casts(mode);
        receivesShadows = mode == ShadowMode.ENABLED || mode == ShadowMode.RECEIVE_ONLY;
        return this;
    }

    static boolean casts(ShadowMode mode) {
        return mode == ShadowMode.ENABLED || mode == ShadowMode.CAST_ONLY;
    }

    /** Says what a pick returns for each index, below {@code indexCount}, that the shader gives {@code writeFragment}. */
    DrawCommand pickable(int indexCount, IntFunction<? extends @Nullable Object> ids) {
        pickCount = indexCount;
        pickIds = ids;
        return this;
    }
}
