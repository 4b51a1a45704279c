package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.ModelGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.Color;
import dev.orrery.render.scene.DrawableGroup;
import dev.orrery.render.scene.Model;
import dev.orrery.render.scene.ModelCollection;
import dev.orrery.render.scene.ModelInstance;
import dev.orrery.render.scene.PointPrimitive;
import dev.orrery.render.scene.PointPrimitiveCollection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/** Draws CZML's {@code model}. A point stands in for one that is still loading, or cannot be loaded. */
final class ModelVisualizer implements Visualizer {
    private static final Pattern NODE_PROPERTY =
            Pattern.compile("model\\.nodeTransformations\\.(.*)\\.(?:translation|rotation|scale)", Pattern.DOTALL);

    private final DrawableGroup models;
    private final PointPrimitiveCollection standIns;
    private final Assets assets;
    private final Warnings warnings;
    private final Map<Model, ModelCollection> collections = new HashMap<>();

    ModelVisualizer(DrawableGroup drawables, Assets assets, Warnings warnings) {
        this.models = drawables.add(new DrawableGroup());
        this.standIns = drawables.add(new PointPrimitiveCollection());
        this.assets = assets;
        this.warnings = warnings;
    }

    @Override
    public boolean draws(EntityState entity) {
        return entity.get(ModelGraphics.GLTF) != null && entity.require(ModelGraphics.SHOW);
    }

    @Override
    public Visual enter(String id) {
        return new ModelVisual(id);
    }

    /** Not at once, since an entity often leaves just before another enters with the same model. */
    @Override
    public void update(Moment moment) {
        collections.values().removeIf(collection -> collection.size() == 0 && models.remove(collection));
    }

    private static void style(ModelInstance instance, EntityState entity) {
        instance.setScale(entity.require(ModelGraphics.SCALE))
                .setMinimumPixelSize(entity.require(ModelGraphics.MINIMUM_PIXEL_SIZE))
                .setMaximumScale(
                        Objects.requireNonNullElse(entity.get(ModelGraphics.MAXIMUM_SCALE), Double.POSITIVE_INFINITY))
                .setColor(
                        entity.require(ModelGraphics.COLOR),
                        entity.require(ModelGraphics.COLOR_BLEND_MODE),
                        entity.require(ModelGraphics.COLOR_BLEND_AMOUNT))
                .setShadows(entity.require(ModelGraphics.SHADOWS))
                .setDistanceDisplayCondition(entity.get(ModelGraphics.DISTANCE_DISPLAY_CONDITION))
                .setNodeTransformations(nodeTransformations(entity));
    }

    private static Map<String, Matrix4d> nodeTransformations(EntityState entity) {
        Map<String, Matrix4d> matrices = new HashMap<>();
        for (PropertyKey<?> key : entity.values().keySet()) {
            Matcher property = NODE_PROPERTY.matcher(key.path());
            if (property.matches()) {
                matrices.computeIfAbsent(
                        property.group(1),
                        node -> new Matrix4d()
                                .translation(entity.require(ModelGraphics.nodeTranslation(node))
                                        .toVector())
                                .rotate(entity.require(ModelGraphics.nodeRotation(node))
                                        .toQuaterniond()
                                        .normalize())
                                .scale(entity.require(ModelGraphics.nodeScale(node))
                                        .toVector()));
            }
        }
        return matrices;
    }

    private final class ModelVisual implements Visual {
        private final String id;
        private @Nullable Model model;
        private @Nullable ModelInstance instance;
        private @Nullable PointPrimitive standIn;
        private boolean clamped;
        private boolean placed;

        ModelVisual(String id) {
            this.id = id;
        }

        @Override
        public void change(EntityState entity) {
            clamped = SurfaceKeys.isClamped(entity.require(ModelGraphics.HEIGHT_REFERENCE));
            Model next = load(entity.require(ModelGraphics.GLTF));
            if (!Objects.equals(next, model)) {
                leave();
                model = next;
            }
            if (next != null) {
                if (instance == null) {
                    instance = collections
                            .computeIfAbsent(next, key -> models.add(new ModelCollection(key)))
                            .add(id, Cartesian3.ZERO);
                }
                style(instance, entity);
            } else {
                if (standIn == null) {
                    standIn = standIns.add(id, Cartesian3.ZERO);
                    standIn.setPixelSize(8);
                    standIn.setOutline(Color.BLACK, 1);
                }
                standIn.setColor(entity.require(ModelGraphics.COLOR));
                standIn.setDistanceDisplayCondition(entity.get(ModelGraphics.DISTANCE_DISPLAY_CONDITION));
            }
        }

        @Override
        public void move(Pose pose) {
            placed = pose.hasPosition();
            Cartesian3 position =
                    Objects.requireNonNullElse(clamped ? pose.onGround() : pose.position(), Cartesian3.ZERO);
            if (instance != null) {
                instance.setShown(placed).setPose(position, pose.orientation).setProminence(pose.prominence);
            } else if (standIn != null) {
                standIn.setShown(placed);
                standIn.setPosition(position);
                standIn.setProminence(pose.prominence);
            }
        }

        @Override
        public void leave() {
            if (instance != null) {
                Objects.requireNonNull(collections.get(model)).remove(instance);
                instance = null;
            }
            if (standIn != null) {
                standIns.remove(standIn);
                standIn = null;
            }
        }

        @Override
        public void bounds(Consumer<BoundingSphere> spheres) {
            if (instance != null && placed) {
                spheres.accept(instance.boundingSphere());
            }
        }

        /** While another model is loading, the last one stays. */
        private @Nullable Model load(String uri) {
            try {
                Model loaded = assets.get(Model.class, uri, id);
                return loaded == null ? model : loaded;
            } catch (IllegalArgumentException e) {
                warnings.warnOnce(id, "a point stands in for its model, " + e.getMessage());
                return null;
            }
        }
    }
}
