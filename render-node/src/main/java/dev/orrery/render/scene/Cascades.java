package dev.orrery.render.scene;

import static org.joml.Math.clamp;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a view into slices by distance, each several times as deep as the last, and fits a box that faces the Sun around
 * what may be in shadow in each. So shadows have about as many texels to a pixel near by as far away.
 */
final class Cascades {
    static final int COUNT = 4;

    /** How much deeper than the last a slice may be. Beyond the fourth there are no shadows. */
    private static final double GREATEST_RATIO = 6;

    /** The sine of the Sun's height below which shadows are taken to grow no longer. */
    private static final double LOWEST_SUN = 0.05;

    /**
     * One slice.
     *
     * @param end metres ahead of the camera
     * @param eyeToBox to -1..1 across the box, and 0..1 toward the Sun; null if no shadow falls in the slice
     * @param width metres across the box
     */
    record Slice(double end, @Nullable Matrix4d eyeToBox, double width) {}

    final List<Slice> slices = new ArrayList<>();

    private final View view;

    /** From eye space to a space with the same origin, in which +z is toward the Sun. */
    private final Matrix3d eyeToLight;

    /** Each caster's middle in that space, and its radius. */
    private final List<Vector4d> casters = new ArrayList<>();

    Cascades(View view, Cartesian3 sun, List<BoundingSphere> casterBounds) {
        this.view = view;
        Cartesian3 east = new Cartesian3(0, 0, 1).cross(sun).normalized();
        eyeToLight = new Matrix3d(
                        view.directionToEye(east, new Vector3d()),
                        view.directionToEye(sun.cross(east), new Vector3d()),
                        view.directionToEye(sun, new Vector3d()))
                .transpose();
        Cartesian3 camera = view.camera().position();
        double near = Math.abs(Cartographic.of(camera).height());
        double far = 0;
        for (BoundingSphere caster : casterBounds) {
            Cartesian3 center = caster.center();
            Vector3d middle = eyeToLight.transform(view.toEye(center.x(), center.y(), center.z(), new Vector3d()));
            casters.add(new Vector4d(middle, caster.radius()));
            // From within something large, its nearest part is anyone's guess.
            near = Math.min(near, Math.max(middle.length() - caster.radius(), caster.radius() / 10));
            BoundingSphere reach = withShadow(caster, sun);
            far = Math.max(far, reach.center().distanceTo(camera) + reach.radius());
        }
        near = Math.max(near, 2);
        double ratio = clamp(1.1, GREATEST_RATIO, Math.pow(far / near, 1.0 / COUNT));
        for (int i = 0; i < COUNT; i++) {
            slices.add(fit(i == 0 ? 0 : slices.get(i - 1).end, near * Math.pow(ratio, i + 1)));
        }
    }

    /** A sphere around another and its shadow, down to the ground. */
    static BoundingSphere withShadow(BoundingSphere caster, Cartesian3 sun) {
        double top = Math.max(0, Cartographic.of(caster.center()).height() + caster.radius());
        double length = top / Math.max(caster.center().normalized().dot(sun), LOWEST_SUN);
        return new BoundingSphere(caster.center().minus(sun.times(length / 2)), caster.radius() + length / 2);
    }

    private Slice fit(double start, double end) {
        Vector3d least = new Vector3d(Double.POSITIVE_INFINITY);
        Vector3d most = new Vector3d(Double.NEGATIVE_INFINITY);
        for (int corner = 0; corner < 8; corner++) {
            double ahead = corner < 4 ? start : end;
            double half = view.metresPerPixel(ahead) / 2;
            Vector3d place = eyeToLight.transform(new Vector3d(
                    (corner % 2 == 0 ? half : -half) * view.width(),
                    (corner % 4 < 2 ? half : -half) * view.height(),
                    -ahead));
            least.min(place);
            most.max(place);
        }
        Vector2d from = new Vector2d(Double.POSITIVE_INFINITY);
        Vector2d to = new Vector2d(Double.NEGATIVE_INFINITY);
        for (Vector4d caster : casters) {
            double left = Math.max(caster.x - caster.w, least.x);
            double right = Math.min(caster.x + caster.w, most.x);
            double bottom = Math.max(caster.y - caster.w, least.y);
            double top = Math.min(caster.y + caster.w, most.y);
            if (left < right && bottom < top && caster.z + caster.w > least.z) {
                from.set(Math.min(from.x, left), Math.min(from.y, bottom));
                to.set(Math.max(to.x, right), Math.max(to.y, top));
            }
        }
        if (from.x > to.x) {
            return new Slice(end, null, 0);
        }
        // A little wider, since a look-up spans a few texels. What is nearer the Sun than the box counts as at its top.
        double width = 1.02 * Math.max(to.x - from.x, to.y - from.y);
        double depth = most.z - least.z;
        Matrix4d eyeToBox = new Matrix4d()
                .scaling(2 / width, 2 / width, 1 / (1.2 * depth))
                .translate(-(from.x + to.x) / 2, -(from.y + to.y) / 2, 0.1 * depth - least.z)
                .mul(new Matrix4d(eyeToLight));
        return new Slice(end, eyeToBox, width);
    }
}
