package dev.orrery.render.internal.visualizer;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.render.geometry.PolygonGeometry;
import dev.orrery.render.internal.visualizer.Figure.Form;
import dev.orrery.render.internal.visualizer.Figure.Look;
import dev.orrery.render.scene.DrawableGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives each part a mesh and a batch of its look, and orders the batches, those on the ground from the lowest layer up. */
final class ShapeBatches {
    /** Meshes beyond this many vertices wait for the next picture, so that a window stays alive while a file loads. */
    private static final long VERTICES_PER_UPDATE = 100_000;

    private static final int[] NO_HOLES = {};
    private static final Comparator<ShapeBatch> DRAWING_ORDER = Comparator.comparing(
            batch -> batch.key().look(),
            Comparator.comparing(Look::zIndex, Comparator.nullsLast(Comparator.naturalOrder()))
                    .thenComparing(Look::form));

    private final DrawableGroup drawables;
    private final Meshes meshes;
    private final Warnings warnings;
    private final Map<ShapeBatch.Key, List<ShapeBatch>> byKey = new HashMap<>();
    private final List<ShapeBatch> batches = new ArrayList<>();

    /** Each part at most once, so there are no more than are shown. */
    private final Set<ShapePart> waiting = new LinkedHashSet<>();

    ShapeBatches(DrawableGroup drawables, Meshes meshes, Warnings warnings) {
        this.drawables = drawables;
        this.meshes = meshes;
        this.warnings = warnings;
    }

    /** Says what a part should look like from now on; with no figure, it is taken out. */
    void show(ShapePart part, @Nullable Figure figure, @Nullable DistanceDisplayCondition condition) {
        Figure before = part.figure;
        part.figure = figure;
        part.condition = condition;
        if (figure == null) {
            waiting.remove(part);
            leaveBatch(part);
            releaseMesh(part);
        } else if (before == null
                || !before.look().equals(figure.look())
                || !before.geometry().equals(figure.geometry())) {
            waiting.add(part);
        }
        part.restyle();
    }

    /** Builds meshes for some or all of the parts that wait, and brings the drawables up to date. */
    void update(boolean all) {
        long limit = all ? Long.MAX_VALUE : meshes.built() + VERTICES_PER_UPDATE;
        for (Iterator<ShapePart> parts = waiting.iterator(); parts.hasNext() && meshes.built() < limit; ) {
            build(parts.next());
            parts.remove();
        }
        batches.removeIf(batch -> batch.size() == 0 && discard(batch));
        boolean rebuilt = false;
        for (ShapeBatch batch : batches) {
            rebuilt |= batch.rebuild();
        }
        if (rebuilt) {
            batches.sort(DRAWING_ORDER);
            batches.forEach(ShapeBatch::raiseToTop);
        }
    }

    boolean isBusy() {
        return !waiting.isEmpty();
    }

    Optional<BoundingSphere> bounds(ShapePart part) {
        if (waiting.remove(part)) {
            build(part);
        }
        return part.mesh == null || part.matrix == null || part.mesh.geometry.indexCount() == 0
                ? Optional.empty()
                : Optional.of(part.mesh.geometry.boundingSphere().transform(part.matrix));
    }

    private void build(ShapePart part) {
        Figure figure = Objects.requireNonNull(part.figure);
        Meshes.Lease mesh = part.mesh;
        if (mesh != null && mesh.serves(figure)) {
            if (restyleAlone(part, figure.look())) {
                return;
            }
        } else {
            part.restless |= mesh != null;
            releaseMesh(part);
            try {
                mesh = meshes.acquire(figure);
            } catch (RuntimeException e) {
                leaveBatch(part);
                warnings.warn(part.id, part.describe(e));
                return;
            }
            part.mesh = mesh;
        }
        leaveBatch(part);
        join(part, figure, mesh);
    }

    /** A material that is being animated soon has a batch to itself, whose uniforms are then all that changes. */
    private boolean restyleAlone(ShapePart part, Look look) {
        if (part.member == null || part.member.batch().size() > 1) {
            return false;
        }
        ShapeBatch batch = part.member.batch();
        ShapeBatch.Key key =
                new ShapeBatch.Key(look, batch.key().repeatedMesh(), batch.key().restless());
        if (!batch.key().look().withAppearance(look.appearance()).equals(look) || byKey.containsKey(key)) {
            return false;
        }
        unlist(batch);
        batch.restyle(key);
        list(batch);
        return true;
    }

    private void join(ShapePart part, Figure figure, Meshes.Lease mesh) {
        Look look = figure.look();
        int[] holes = NO_HOLES;
        if (look.form() == Form.PLAIN_POLYGON && figure.geometry() instanceof PolygonGeometry polygon) {
            int[] ringEnds = polygon.boundary().stream().mapToInt(List::size).toArray();
            Arrays.parallelPrefix(ringEnds, Integer::sum);
            if (ringEnds.length > 0 && ringEnds[ringEnds.length - 1] == mesh.geometry.vertexCount()) {
                holes = Arrays.copyOf(ringEnds, ringEnds.length - 1);
            } else {
                // It is large enough to need vertices inside to follow the Earth's curve, so it is not flat.
                look = look.withForm(Form.TRIANGLES);
            }
        }
        ShapeBatch.Key key = new ShapeBatch.Key(look, look.form().isRepeated() ? mesh.geometry : null, part.restless);
        ShapeBatch batch = byKey.getOrDefault(key, List.of()).stream()
                .filter(candidate -> candidate.hasRoomFor(mesh))
                .findFirst()
                .orElse(null);
        if (batch == null) {
            batch = new ShapeBatch(key, drawables);
            batches.add(batch);
            list(batch);
        }
        part.member = batch.add(part.id, mesh, holes);
        part.restyle();
    }

    private boolean discard(ShapeBatch batch) {
        unlist(batch);
        batch.discard();
        return true;
    }

    private void list(ShapeBatch batch) {
        byKey.computeIfAbsent(batch.key(), key -> new ArrayList<>()).add(batch);
    }

    private void unlist(ShapeBatch batch) {
        byKey.computeIfPresent(batch.key(), (key, listed) -> listed.remove(batch) && listed.isEmpty() ? null : listed);
    }

    private static void leaveBatch(ShapePart part) {
        if (part.member != null) {
            part.member.leave();
            part.member = null;
        }
    }

    private static void releaseMesh(ShapePart part) {
        if (part.mesh != null) {
            part.mesh.release();
            part.mesh = null;
        }
    }
}
