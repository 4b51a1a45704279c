package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.DistanceDisplayCondition;
import dev.orrery.graphics.NearFarScalar;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Where and how large a marker falls in one view. It is worked out in doubles, and reused from marker to marker. */
final class Placement {
    /** Markers count as this much nearer than they are, so that the surface that they stand on does not cut them. */
    private static final double LIFT = 1.004;

    /** And letters this much nearer still, so that the markers of a crowd around them do not blot them out. */
    private static final double LETTER_LIFT = 1.03;

    /** The most that slanting ground adds to that. Toward the horizon it would grow without bound. */
    private static final double GREATEST_SLANT_LIFT = 1.25;

    /** In front of everything, yet with room for the layers of a label. */
    private static final double ON_TOP = 0.999;

    final View view;
    private final Vector3d eye = new Vector3d();

    // Pixels from the bottom left.
    double x;
    double y;

    double depth;
    double distance;
    double scale;
    double opacity;

    Placement(View view) {
        this.view = view;
    }

    /** Returns false, leaving the fields undefined, if the marker cannot be seen. Hidden means behind the globe. */
    boolean place(Marker marker, double fixedX, double fixedY, double fixedZ, boolean hidden) {
        if (!marker.shown || (hidden && marker.disableDepthTestDistance == 0)) {
            return false;
        }
        distance = view.toEye(fixedX, fixedY, fixedZ, eye).length();
        boolean onTop = distance < marker.disableDepthTestDistance;
        if ((hidden && !onTop) || !isWithin(marker.distanceDisplayCondition, distance)) {
            return false;
        }
        // Along the line of sight, so that a change of depth alone does not move the marker on the screen.
        Cartesian3 offset = marker.eyeOffset();
        if (offset.x() != 0 || offset.y() != 0 || offset.z() != 0) {
            eye.mul(1 + offset.z() / distance).add(offset.x(), offset.y(), 0);
        }
        x = view.windowX(eye);
        y = view.windowY(eye);
        depth = onTop ? ON_TOP : Math.min(ON_TOP, LIFT * View.NEAR / -eye.z);
        scale = view.pixelRatio() * valueOf(marker.scaleByDistance);
        opacity = valueOf(marker.translucencyByDistance)
                * (marker instanceof Sprite ? marker.prominence.spriteOpacity : 1);
        double reach = marker.reach(this);
        return -eye.z >= View.NEAR
                && scale > 0
                && opacity > 0
                && Math.abs(x - view.width() / 2.0) < view.width() / 2.0 + reach
                && Math.abs(y - view.height() / 2.0) < view.height() / 2.0 + reach;
    }

    /**
     * The depth for letters that fill a rectangle of the window. Where the ground slants toward the camera, the crowd
     * beneath the far end of a label is nearer than its position. So letters count as being where the level plane through
     * that position is nearest within the rectangle.
     */
    double depthOfLetters(double left, double bottom, double width, double height) {
        Vector3d down = view.toEye(0, 0, 0, new Vector3d()).sub(eye);
        double facing = down.dot(eye);
        double across = Math.max(down.x * (left - x), down.x * (left + width - x));
        double upward = Math.max(down.y * (bottom - y), down.y * (bottom + height - y));
        double slant = facing > 0 ? 1 + Math.max(0, across + upward) * metresPerPixel() / facing : 1;
        return Math.min(ON_TOP, LETTER_LIFT * Math.min(slant, GREATEST_SLANT_LIFT) * depth);
    }

    double metresPerPixel() {
        return view.metresPerPixel(-eye.z);
    }

    /** The angle on the screen, anticlockwise from straight up, of an Earth-fixed direction at the marker. */
    double angleOf(Cartesian3 direction) {
        Vector3d along = view.directionToEye(direction, new Vector3d());
        return Math.atan2(along.x * eye.z - along.z * eye.x, along.z * eye.y - along.y * eye.z);
    }

    /** The factor at the marker's distance. As in CesiumJS, it follows the fifth root of the squared distance. */
    double valueOf(@Nullable NearFarScalar scalar) {
        if (scalar == null) {
            return 1;
        } else if (distance <= scalar.near()) {
            return scalar.nearValue();
        } else if (distance >= scalar.far()) {
            return scalar.farValue();
        }
        double nearSquared = scalar.near() * scalar.near();
        double fraction = (distance * distance - nearSquared) / (scalar.far() * scalar.far() - nearSquared);
        return scalar.nearValue() + (scalar.farValue() - scalar.nearValue()) * Math.pow(fraction, 0.2);
    }

    static boolean isWithin(@Nullable DistanceDisplayCondition condition, double distance) {
        return condition == null || (distance >= condition.near() && distance <= condition.far());
    }
}
