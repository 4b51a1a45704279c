package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.internal.gl.RenderState;
import dev.orrery.render.internal.gl.ShaderProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;

/** Issues one frame's commands in the right order into the bound framebuffer, as colours or as pick numbers. */
final class Passes {
    /** The size of {@code u_passedOver} in {@code fragment.glsl}. */
    static final int MAXIMUM_PASSED_OVER = 64;

    private static final double INVISIBLE = 0.004;
    private static final double FAINT = 0.1;
    private static final double SOLID = 0.99;
    private static final double ANY = 2;

    private final FrameState frame;
    private final Programs programs;
    private final Lighting lighting;
    private final List<DrawCommand> opaque = new ArrayList<>();
    private final List<DrawCommand> softEdged = new ArrayList<>();
    private final List<DrawCommand> translucent = new ArrayList<>();
    private final List<DrawCommand> pickable = new ArrayList<>();

    Passes(FrameState frame, Programs programs, Lighting lighting) {
        this.lighting = lighting;
        this.frame = frame;
        this.programs = programs;
        for (DrawCommand command : frame.commands) {
            switch (command.pass) {
                case OPAQUE -> opaque.add(command);
                case SOFT_EDGED -> softEdged.add(command);
                case TRANSLUCENT -> translucent.add(command);
            }
        }
        Cartesian3 eye = frame.view().camera().position();
        translucent.sort(Comparator.comparingDouble(
                command -> command.bounds == null ? 0 : -command.bounds.center().distanceTo(eye)));
        pickable.addAll(opaque);
        pickable.addAll(translucent);
        pickable.addAll(softEdged);
        pickable.removeIf(command -> command.pickCount == 0);
    }

    void drawColors() {
        opaque.forEach(command -> drawColors(command, command.renderState, INVISIBLE, ANY));
        if (translucent.isEmpty()) {
            softEdged.forEach(command -> drawColors(command, command.renderState, INVISIBLE, ANY));
            return;
        }
        softEdged.forEach(command -> drawColors(command, writingDepth(command), SOLID, ANY));
        translucent.forEach(command -> drawColors(command, command.renderState, INVISIBLE, ANY));
        softEdged.forEach(command -> drawColors(command, command.renderState.withWritesDepth(false), INVISIBLE, SOLID));
    }

    /** Draws what casts shadows as the Sun sees it. What can hardly be seen casts none. */
    void drawCasters(Matrix4dc eyeToBox) {
        for (DrawCommand command : frame.casters) {
            ShaderProgram program = programs.get(command.shader.with("CASTER")).set("u_eyeToBox", eyeToBox);
            draw(command, program, RenderState.OPAQUE, FAINT, ANY);
        }
    }

    /** Draws each pickable thing in a colour that is its number, counted from 1, except those passed over. */
    void drawPickNumbers(List<Integer> passedOver) {
        int[] numbers = passedOver.stream().mapToInt(Integer::intValue).toArray();
        int base = 1;
        for (DrawCommand command : pickable) {
            ShaderProgram program = programs.get(command.shader.with("PICK"))
                    .setInt("u_pickBase", base)
                    .setInts("u_passedOver", Arrays.copyOf(numbers, MAXIMUM_PASSED_OVER))
                    .setInt("u_passedOverCount", numbers.length);
            draw(command, program, writingDepth(command).withBlends(false), INVISIBLE, ANY);
            base += command.pickCount;
        }
    }

    @Nullable
    Object idOfPickNumber(int number) {
        int index = number - 1;
        for (DrawCommand command : pickable) {
            if (index >= 0 && index < command.pickCount) {
                return command.pickIds.apply(index);
            }
            index -= command.pickCount;
        }
        return null;
    }

    /** What is drawn only where it is hidden must not push the depth back. */
    private static RenderState writingDepth(DrawCommand command) {
        return command.renderState.withWritesDepth(command.renderState.depthTest() != RenderState.DepthTest.FARTHER);
    }

    private void drawColors(DrawCommand command, RenderState state, double leastAlpha, double alphaLimit) {
        ShaderProgram program = lighting.program(programs, command.shader, frame.view(), command.receivesShadows);
        draw(command, program, state, leastAlpha, alphaLimit);
    }

    private void draw(
            DrawCommand command, ShaderProgram program, RenderState state, double leastAlpha, double alphaLimit) {
        frame.view().setUniforms(program, command.modelMatrix);
        program.set("u_alphaRange", leastAlpha, alphaLimit);
        command.uniforms.accept(program);
        frame.context().draw(program, state, command.vertices, command.first, command.count, command.instances);
    }
}
