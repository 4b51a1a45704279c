package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.NearFarScalar;
import org.jspecify.annotations.Nullable;

/**
 * Something flat that faces the camera at a position. It is seen whole or not at all, as its position is before or
 * behind the horizon. A {@link MarkerCollection} makes it.
 */
public abstract sealed class Marker permits PointPrimitive, Sprite {
    private final MarkerCollection<?> collection;
    private final Object id;

    /** Its place in the collection's arrays, or -1 once it has been removed. */
    int slot;

    boolean shown = true;
    Prominence prominence = Prominence.FULL;
    double disableDepthTestDistance;

    @Nullable
    NearFarScalar scaleByDistance;

    @Nullable
    NearFarScalar translucencyByDistance;

    @Nullable
    DistanceDisplayCondition distanceDisplayCondition;

    Marker(MarkerCollection<?> collection, Object id) {
        this.collection = collection;
        this.id = id;
    }

    /** What a pick returns. */
    public final Object id() {
        return id;
    }

    /**
     * Earth-fixed metres. It throws {@link IllegalStateException} once the marker has been removed, as setting it does.
     */
    public final Cartesian3 position() {
        return collection.position(slot);
    }

    public final void setPosition(Cartesian3 position) {
        setPosition(position.x(), position.y(), position.z());
    }

    public final void setPosition(double x, double y, double z) {
        collection.setPosition(slot, x, y, z);
    }

    public final void setShown(boolean shown) {
        this.shown = shown;
    }

    public final void setProminence(Prominence prominence) {
        this.prominence = prominence;
    }

    /** Multiplies its size by a factor that follows its distance from the camera; null for none. */
    public final void setScaleByDistance(@Nullable NearFarScalar scale) {
        scaleByDistance = scale;
    }

    /** Multiplies its opacity by a factor that follows its distance from the camera; null for none. */
    public final void setTranslucencyByDistance(@Nullable NearFarScalar opacity) {
        translucencyByDistance = opacity;
    }

    /** Limits the distances from the camera at which it is drawn; null for any. */
    public final void setDistanceDisplayCondition(@Nullable DistanceDisplayCondition condition) {
        distanceDisplayCondition = condition;
    }

    /** Within this many metres of the camera, nothing hides the marker, not even the globe. */
    public final void setDisableDepthTestDistance(double metres) {
        if (slot >= 0) {
            collection.unhideable += (metres > 0 ? 1 : 0) - (disableDepthTestDistance > 0 ? 1 : 0);
        }
        disableDepthTestDistance = metres;
    }

    /** Whether what is behind may show through, so that its collection must be drawn from back to front. */
    abstract boolean isSeeThrough();

    /** How far it may reach from its position on the screen, in pixels. */
    abstract double reach(Placement placement);

    /** Metres by which it is moved in eye space, with +z away from the camera. */
    Cartesian3 eyeOffset() {
        return Cartesian3.ZERO;
    }
}
