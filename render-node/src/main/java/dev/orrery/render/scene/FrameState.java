package dev.orrery.render.scene;

import dev.orrery.render.gl.Context;
import java.util.ArrayList;
import java.util.List;

/** What a {@link Drawable} is told about the frame being drawn, and where it hands in its commands. */
public final class FrameState {
    /** Pixels. A line's width reaches outside its bounds. */
    private static final double CULLING_MARGIN = 32;

    private final Context context;
    private final View view;
    private final boolean mustBeComplete;
    final List<DrawCommand> commands = new ArrayList<>();
    int culledCommands;
    boolean incomplete;

    FrameState(Context context, View view, boolean mustBeComplete) {
        this.context = context;
        this.view = view;
        this.mustBeComplete = mustBeComplete;
    }

    public Context context() {
        return context;
    }

    public View view() {
        return view;
    }

    /** Whether this is a still picture, for which a drawable must wait for any work that it has in the background. */
    public boolean mustBeComplete() {
        return mustBeComplete;
    }

    /** Says that something was left out because it is not ready, so that another frame should follow. */
    public void markIncomplete() {
        incomplete = true;
    }

    /** The command must not change until the frame has been drawn. */
    public void submit(DrawCommand command) {
        if (command.culled && command.bounds != null && !view.mayShow(command.bounds, CULLING_MARGIN)) {
            culledCommands++;
        } else if (command.count > 0 && command.instances > 0) {
            commands.add(command);
        }
    }
}
