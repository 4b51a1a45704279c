package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.render.internal.gl.Context;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link Drawable} is told about the frame being drawn, and where it hands in its commands. */
final class FrameState {
    /** Pixels. A line's width reaches outside its bounds. */
    private static final double CULLING_MARGIN = 32;

    private final Context context;
    private final View view;
    private final boolean mustBeComplete;
    private final @Nullable Cartesian3 shadowingSun;
    final List<DrawCommand> commands = new ArrayList<>();
    final List<DrawCommand> casters = new ArrayList<>();
    int culledCommands;
    boolean incomplete;

    FrameState(Context context, View view, boolean mustBeComplete, @Nullable Cartesian3 shadowingSun) {
        this.shadowingSun = shadowingSun;
        this.context = context;
        this.view = view;
        this.mustBeComplete = mustBeComplete;
    }

    Context context() {
        return context;
    }

    View view() {
        return view;
    }

    /** Whether this is a still picture, for which a drawable must wait for any work that it has in the background. */
    boolean mustBeComplete() {
        return mustBeComplete;
    }

    /** Says that something was left out because it is not ready, so that another frame should follow. */
    void markIncomplete() {
        incomplete = true;
    }

    /** The command must not change until the frame has been drawn. */
    void submit(DrawCommand command) {
        if (command.count == 0 || command.instances == 0) {
            return;
        }
        if (command.castsShadows && command.bounds != null && mayShadow(command.bounds)) {
            casters.add(command);
        }
        if (command.culled && command.bounds != null && !view.mayShow(command.bounds, CULLING_MARGIN)) {
            culledCommands++;
        } else {
            commands.add(command);
        }
    }

    boolean hasShadows() {
        return shadowingSun != null;
    }

    /** Whether something's shadow may be seen, even if the thing itself is out of sight. */
    boolean mayShadow(BoundingSphere caster) {
        return shadowingSun != null && view.mayShow(Cascades.withShadow(caster, shadowingSun), 0);
    }

    List<BoundingSphere> casterBounds() {
        // The parts of a model share one list.
        Set<List<BoundingSphere>> lists = Collections.newSetFromMap(new IdentityHashMap<>());
        return casters.stream()
                .map(command -> command.casterBounds == null
                        ? List.of(Objects.requireNonNull(command.bounds))
                        : command.casterBounds)
                .filter(lists::add)
                .flatMap(List::stream)
                .toList();
    }
}
