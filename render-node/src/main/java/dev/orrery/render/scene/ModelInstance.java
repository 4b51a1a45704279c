package dev.orrery.render.scene;

import static org.joml.Math.clamp;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.ColorBlendMode;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.ShadowMode;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** One place at which a {@link ModelCollection} draws its model. At first it is upright, and faces east. */
public final class ModelInstance {
    private final Object id;
    private final Model model;

    /** From the body's axes to Earth-fixed ones, without the scale. */
    final Matrix4d toFixed = new Matrix4d();

    Model.Posture posture;
    Color color = Color.WHITE;

    /** How much of the colour replaces the model's own; at 0 it multiplies them. */
    double blend;

    Prominence prominence = Prominence.FULL;
    ShadowMode shadows = ShadowMode.ENABLED;
    private double scale = 1;
    private double minimumPixelSize;
    private double maximumScale = Double.POSITIVE_INFINITY;
    private boolean shown = true;
    private @Nullable DistanceDisplayCondition distanceDisplayCondition;

    ModelInstance(Object id, Model model) {
        this.id = id;
        this.model = model;
        posture = model.resting;
    }

    /** What a pick returns. */
    public Object id() {
        return id;
    }

    /**
     * Puts the model's origin at a position.
     *
     * @param orientation turns +x to where the model faces, which is glTF's +Z, and +z to its top; null for east and up
     */
    public ModelInstance setPose(Cartesian3 position, @Nullable Quaternion orientation) {
        Matrix4d pose = orientation == null
                ? Transforms.eastNorthUpToFixed(position, new Matrix4d())
                : new Matrix4d()
                        .translation(position.toVector())
                        .rotate(orientation.toQuaterniond().normalize());
        if (!pose.isFinite()) {
            throw new IllegalArgumentException("a model's position and orientation must be finite");
        }
        toFixed.set(pose);
        return this;
    }

    /** At 0 or less, nothing is drawn unless a minimum pixel size asks for it. */
    public ModelInstance setScale(double factor) {
        scale = factor;
        return this;
    }

    /** Enlarges the model where need be, so that the sphere around it is at least this wide on the screen. */
    public ModelInstance setMinimumPixelSize(double pixels) {
        minimumPixelSize = pixels;
        return this;
    }

    /** Caps the scale, whether it was set or comes from the minimum pixel size. At first it is infinite. */
    public ModelInstance setMaximumScale(double factor) {
        maximumScale = factor;
        return this;
    }

    /**
     * A colour that multiplies the model's own, replaces them or is mixed in. Its alpha multiplies theirs in any mode.
     *
     * @param amount for {@link ColorBlendMode#MIX}, from 0 for the model's colours to 1 for this one
     */
    public ModelInstance setColor(Color newColor, ColorBlendMode mode, double amount) {
        color = newColor;
        blend = switch (mode) {
            case HIGHLIGHT -> 0;
            case REPLACE -> 1;
            case MIX -> clamp(1e-4, 1, amount);
        };
        return this;
    }

    /** Transforms nodes, by name, within their own coordinates. Such an instance takes draw calls of its own. */
    public ModelInstance setNodeTransformations(Map<String, ? extends Matrix4dc> transformations) {
        posture = transformations.isEmpty() ? model.resting : model.posture(transformations);
        return this;
    }

    /** At first it both casts and receives. See {@link Scene#setShadows}. */
    public ModelInstance setShadows(ShadowMode mode) {
        shadows = mode;
        return this;
    }

    public ModelInstance setProminence(Prominence newProminence) {
        prominence = newProminence;
        return this;
    }

    public ModelInstance setShown(boolean show) {
        shown = show;
        return this;
    }

    /** Limits the distances of its origin at which it is drawn; null for any. */
    public ModelInstance setDistanceDisplayCondition(@Nullable DistanceDisplayCondition condition) {
        distanceDisplayCondition = condition;
        return this;
    }

    /** The Earth-fixed sphere around it at its own scale, whatever its minimum pixel size. */
    public BoundingSphere boundingSphere() {
        double own = Math.min(scale, maximumScale);
        return boundsAt(own > 0 && own < Float.MAX_VALUE ? own : 0);
    }

    BoundingSphere boundsAt(double factor) {
        Vector3d center = posture.bounds().center().toVector().mul(factor);
        return new BoundingSphere(
                Cartesian3.of(toFixed.transformPosition(center)),
                factor * posture.bounds().radius());
    }

    /** The scale at which a view shows it, or 0 if it does not. */
    double scaleIn(View view) {
        Vector3d eye = view.toEye(toFixed.m30(), toFixed.m31(), toFixed.m32(), new Vector3d());
        if (!shown || !Placement.isWithin(distanceDisplayCondition, eye.length())) {
            return 0;
        }
        double factor = scale;
        double radius = model.boundingSphere().radius();
        if (minimumPixelSize > 0 && radius > 0) {
            // As in CesiumJS, a pixel is measured at the near side of the sphere.
            double ahead = Math.max(0, Math.abs(eye.z) - radius * Math.min(scale, maximumScale));
            factor = Math.max(scale, minimumPixelSize * view.pixelRatio() * view.metresPerPixel(ahead) / (2 * radius));
        }
        factor = Math.min(factor, maximumScale);
        return factor > 0 && factor < Float.MAX_VALUE ? factor : 0;
    }
}
