package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.ShadowMode;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.RenderState;
import dev.orrery.render.internal.gl.RenderState.Cull;
import dev.orrery.render.internal.gl.RenderState.DepthTest;
import dev.orrery.render.internal.gl.ShaderSource;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;

/** A primitive that is ready: decides in each frame which instances to draw, and submits the commands. */
final class PrimitiveRenderer implements AutoCloseable, DrawOrder.Items {
    /** A mesh with fewer indices costs less to draw than to cull on its own. */
    private static final int WORTH_CULLING = 96;

    private static final double CULLING_MARGIN_PIXELS = 2;

    private final List<GeometryInstance> instances;
    private final Primitive.Options options;
    private final PrimitiveType type;
    private final boolean shared;
    private final List<String> meshDefines;
    private final BitSet translucentMeshes;
    private final InstanceTable table;
    private final PrimitiveVertices vertices;
    private final DrawOrder order = new DrawOrder();

    // What the order was worked out for.
    private View view;
    private boolean translucentAppearance;
    private boolean solids;
    private boolean culls;
    private boolean casts;
    private double widestLine;
    private boolean stale;

    PrimitiveRenderer(
            FrameState frame, List<GeometryInstance> instances, PrimitiveMesh mesh, Primitive.Options options) {
        this.instances = instances;
        this.options = options;
        view = frame.view();
        type = mesh.type;
        shared = mesh.shared;
        meshDefines = mesh.defines();
        translucentMeshes = mesh.translucentMeshes();
        vertices = new PrimitiveVertices(frame.context(), mesh, options.layout());
        table = new InstanceTable(frame.context(), instances, mesh.bounds);
    }

    PrimitiveType type() {
        return type;
    }

    BoundingSphere bounds() {
        return table.totalBounds();
    }

    long vertexBytes() {
        return vertices.sizeInBytes();
    }

    /** Takes in the instances that have changed, and clears that set. A new appearance counts as a change to them all. */
    void prepare(BitSet changed, Matrix4dc modelMatrix) {
        if (!changed.isEmpty()) {
            table.update(changed, modelMatrix);
            widestLine = type == PrimitiveType.TRIANGLES
                    ? 0
                    : instances.stream()
                            .mapToDouble(GeometryInstance::lineWidth)
                            .max()
                            .orElse(0);
            changed.clear();
            stale = true;
        }
    }

    void submit(
            FrameState frame, Matrix4dc modelMatrix, Shading shading, @Nullable Shading depthFail, ShadowMode shadows) {
        ShadowMode mode = type == PrimitiveType.TRIANGLES ? shadows : ShadowMode.DISABLED;
        boolean nowCasts = frame.hasShadows() && DrawCommand.casts(mode);
        if (stale || nowCasts != casts || !frame.view().equals(view)) {
            casts = nowCasts;
            boolean wereSolids = solids;
            view = frame.view();
            translucentAppearance = shading.isTranslucent();
            solids = shading.isClosed() && type == PrimitiveType.TRIANGLES && !table.anyMirrored();
            // What shows through the globe must not be culled by it.
            culls = options.cull() && depthFail == null;
            if (order.update(this, view.camera().position()) || solids != wereSolids) {
                vertices.arrange(order, solids);
            }
            stale = false;
        }
        order.forEachRun(this, table.totalBounds(), (from, to, translucent, bounds) -> {
            Pass pass = translucent ? Pass.TRANSLUCENT : opaquePass(shading);
            RenderState state = options.draped() ? RenderState.TRANSLUCENT : pass.usualState();
            DrawCommand visible = command(frame, shading, pass, from, to, false).shadows(mode);
            if (casts) {
                visible.casterBounds = Arrays.stream(order.items(), from, to)
                        .mapToObj(table::bounds)
                        .filter(frame::mayShadow)
                        .toList();
            }
            frame.submit(visible.renderState(state.withCull(solids ? Cull.BACK : Cull.NONE))
                    .modelMatrix(modelMatrix)
                    .bounds(bounds));
            if (depthFail != null) {
                frame.submit(command(frame, depthFail, Pass.TRANSLUCENT, from, to, true)
                        .renderState(RenderState.TRANSLUCENT
                                .withDepthTest(DepthTest.FARTHER)
                                .withCull(solids ? Cull.BACK : Cull.NONE))
                        .modelMatrix(modelMatrix)
                        .bounds(bounds));
            }
        });
    }

    @Override
    public int count() {
        return instances.size();
    }

    @Override
    public boolean isDrawn(int index) {
        GeometryInstance instance = instances.get(index);
        if (!instance.isShown() || vertices.indexCount(index) == 0) {
            return false;
        }
        BoundingSphere bounds = table.bounds(index);
        DistanceDisplayCondition range = instance.distanceDisplayCondition();
        if (range != null) {
            double toCenter = bounds.center().distanceTo(view.camera().position());
            double distance = Math.sqrt(Math.max(0, (toCenter - bounds.radius()) * (toCenter + bounds.radius())));
            if (distance < range.near() || distance > range.far()) {
                return false;
            }
        }
        return !culls
                || casts // its shadow may be seen without it
                || instances.size() == 1
                || (vertices.indexCount(index) < WORTH_CULLING && !shared)
                || view.mayShow(bounds, CULLING_MARGIN_PIXELS + widestLine * view.pixelRatio());
    }

    /** What is draped keeps its order, whatever its colour. */
    @Override
    public boolean isTranslucent(int index) {
        return !options.draped()
                && (translucentAppearance
                        || instances.get(index).color().alpha() < 1
                        || translucentMeshes.get(shared ? 0 : index));
    }

    @Override
    public BoundingSphere bounds(int index) {
        return table.bounds(index);
    }

    @Override
    public void close() {
        vertices.close();
        table.close();
    }

    private Pass opaquePass(Shading shading) {
        return shading.softensEdges(type) && !options.draped() ? Pass.SOFT_EDGED : Pass.OPAQUE;
    }

    private DrawCommand command(FrameState frame, Shading shading, Pass pass, int from, int to, boolean hidden) {
        shading.prepare(frame.context());
        List<String> defines = shading.defines(type);
        defines.addAll(meshDefines);
        if (options.draped()) {
            defines.add("DRAPED");
        }
        if (hidden) {
            defines.add("DEPTH_FAIL");
        }
        ShaderSource shader = new ShaderSource("primitive.vert", "primitive.frag", defines);
        int colorTexel = hidden ? InstanceTable.DEPTH_FAIL_COLOR_TEXEL : InstanceTable.COLOR_TEXEL;
        boolean bothSides = solids && from >= order.opaqueCount();
        DrawCommand command = vertices.command(pass, shader, from, to, bothSides, program -> {
            shading.setUniforms(program, frame);
            program.set("u_instances", table.texture()).setInt("u_colorTexel", colorTexel);
        });
        if (options.allowPicking()) {
            command.pickable(instances.size(), index -> instances.get(index).id());
        }
        return (shading.softensEdges(type) ? command.smoothsOwnEdges() : command).cull(culls);
    }
}
