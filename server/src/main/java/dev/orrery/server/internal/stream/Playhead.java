package dev.orrery.server.internal.stream;

import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.store.Dataset;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One clock over one dataset, and the views on it. It does not keep time itself: something calls {@link #tick}. */
final class Playhead {
    private final ClockSpec spec;
    private final PlayClock clock;
    private final Evaluation evaluation;
    private final Map<ViewSpec, View> views = new LinkedHashMap<>();
    /** A replay waits at its start until somebody has seen that whole, however many ticks it takes. */
    private boolean running;

    Playhead(Dataset dataset, ClockSpec spec, InstantSource wall) {
        this.spec = spec;
        this.clock = new PlayClock(spec, wall);
        this.evaluation = new Evaluation(dataset);
    }

    /** Whether a new subscription would be at the same time as this: both live, or both still at the same start. */
    boolean canShare(ClockSpec wanted) {
        return spec.equals(wanted) && (spec.from() == null || spec.speed() == 0 || !running);
    }

    boolean isRunning() {
        return running;
    }

    void add(ViewSpec view, View.Viewer viewer) {
        views.computeIfAbsent(view, View::new).viewers().add(viewer);
    }

    void remove(ViewSpec spec, View.Viewer viewer) {
        views.computeIfPresent(
                spec,
                (unused, view) ->
                        view.viewers().remove(viewer) && view.viewers().isEmpty() ? null : view);
    }

    boolean isEmpty() {
        return views.isEmpty();
    }

    /** Completes once the frames are out, which is at once unless samples have to come from disk first. */
    CompletableFuture<?> tick(int steps) {
        clock.advance(running ? steps : 0);
        return evaluation
                .moveWhenLoaded(clock.time(), spec.speed() < 0 ? -1 : 1)
                .thenRun(() -> {
                    for (View view : views.values()) {
                        running |= view.tick(evaluation, clock.steps(), clock.jumped());
                    }
                });
    }

    void close() {
        evaluation.close();
    }

    void endAll(Refused reason) {
        List<View.Viewer> viewers =
                views.values().stream().flatMap(view -> view.viewers().stream()).toList();
        views.clear();
        viewers.forEach(viewer -> viewer.outlet.ended(viewer.id, reason));
    }
}
