package dev.orrery.render.visualizer;

import dev.orrery.entity.BoxGraphics;
import dev.orrery.entity.CylinderGraphics;
import dev.orrery.entity.EllipsoidGraphics;
import dev.orrery.entity.EntityState;
import dev.orrery.render.scene.Scene;
import java.util.List;
import java.util.function.Consumer;

/** Shows entities in a scene, through every visualizer. A pick of anything that it draws gives the entity's id. */
public final class EntityDisplay {
    private final Warnings warnings;
    private final List<Visualizer> visualizers;

    /** The warnings are single lines of printable text, one for each entity that cannot be drawn. */
    public EntityDisplay(Scene scene, TrackSource tracks, Consumer<String> warningSink) {
        warnings = new Warnings(warningSink);
        Images images = new Images();
        // In drawing order: where soft edges overlap, the later lies on top.
        visualizers = List.of(
                new ShapeVisualizer(scene, images, warnings),
                new PathVisualizer(scene, tracks, warnings),
                new BillboardVisualizer(scene, images),
                new PointVisualizer(scene),
                new LabelVisualizer(scene));
    }

    /** Whether anything that the entity is drawn as turns with it. */
    public static boolean usesOrientation(EntityState entity) {
        return entity.has(BoxGraphics.KEY) || entity.has(CylinderGraphics.KEY) || entity.has(EllipsoidGraphics.KEY);
    }

    /** Starts to show an entity, whose state must be immutable, at that state's position and orientation. */
    public DisplayedEntity enter(EntityState entity) {
        return new DisplayedEntity(entity, visualizers, warnings);
    }

    /** Brings the scene up to date. Call it before each picture, after telling the entities what has happened. */
    public void update(Moment moment) {
        visualizers.forEach(visualizer -> visualizer.update(moment));
    }

    /** Whether another update would show more, even if nothing changes. */
    public boolean isBusy() {
        return visualizers.stream().anyMatch(Visualizer::isBusy);
    }
}
