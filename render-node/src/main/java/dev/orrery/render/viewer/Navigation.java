package dev.orrery.render.viewer;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Ellipsoid;
import dev.orrery.geo.Transforms;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.scene.View;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** Moves a camera over the globe as the mouse asks. It keeps its heading and pitch, and stays above the ground. */
final class Navigation {
    private static final double RADIUS = Ellipsoid.WGS84.equatorialRadius();
    private static final double LOWEST = 2;
    private static final double HIGHEST = 2e9;
    private static final double HIGHEST_LATITUDE = Math.toRadians(89.5);
    private static final double HEIGHT_LEFT_BY_A_STEP = 0.8;
    private static final int MOST_CORRECTIONS = 12;

    private Navigation() {}

    /** The place under the cursor follows it. Off the globe, the globe just turns. */
    static Camera drag(View view, Cartesian2 from, Cartesian2 to) {
        Optional<Cartesian3> grabbed = view.pickEllipsoid(from.x(), from.y());
        View moved = pan(view, to.x() - from.x(), to.y() - from.y());
        return grabbed.isPresent() && view.pickEllipsoid(to.x(), to.y()).isPresent()
                ? bring(moved, grabbed.get(), to)
                : moved.camera();
    }

    /** Positive steps go down. The place under the cursor stays there. */
    static Camera zoom(View view, double steps, Cartesian2 cursor) {
        Cartographic place = Cartographic.of(view.camera().position());
        double height = clamp(place.height() * Math.pow(HEIGHT_LEFT_BY_A_STEP, steps), LOWEST, HIGHEST);
        View moved = moveTo(view, new Cartographic(place.longitude(), place.latitude(), height));
        // From far out, holding a place under the cursor would spin the shrinking globe.
        return view.pickEllipsoid(cursor.x(), cursor.y())
                .filter(target -> steps > 0 || height < RADIUS)
                .map(target -> bring(moved, target, cursor))
                .orElse(moved.camera());
    }

    /** Pans until a position is at a pixel, or as near as panning can get it. */
    private static Camera bring(View start, Cartesian3 position, Cartesian2 pixel) {
        View view = start;
        Cartesian2 error = error(view, position, pixel);
        for (int i = 0; i < MOST_CORRECTIONS && Double.isFinite(length(error)); i++) {
            View next = pan(view, error.x(), error.y());
            Cartesian2 nextError = error(next, position, pixel);
            if (length(nextError) >= length(error)) {
                break;
            }
            view = next;
            error = nextError;
        }
        return view.camera();
    }

    /** Slides the ground below the camera by so many pixels to the right and down. */
    private static View pan(View view, double right, double down) {
        Camera camera = view.camera();
        Cartographic place = Cartographic.of(camera.position());
        Matrix4d toLocal = localAxes(camera.position()).invertAffine();
        Vector3d localRight = toLocal.transformDirection(camera.right().toVector());
        double radiansPerPixel = view.metresPerPixel(clamp(place.height(), LOWEST, 8 * RADIUS)) / RADIUS;
        double east = radiansPerPixel * (-right * localRight.x - down * localRight.y);
        double north = radiansPerPixel * (-right * localRight.y + down * localRight.x);
        return moveTo(
                view,
                new Cartographic(
                        place.longitude() + east / Math.max(0.2, Math.cos(place.latitude())),
                        clamp(place.latitude() + north, -HIGHEST_LATITUDE, HIGHEST_LATITUDE),
                        place.height()));
    }

    private static View moveTo(View view, Cartographic place) {
        Camera camera = view.camera();
        Cartesian3 position = place.toCartesian();
        Matrix4d turn = localAxes(position).mul(localAxes(camera.position()).invertAffine());
        return view.withCamera(new Camera(
                position,
                Cartesian3.of(turn.transformDirection(camera.direction().toVector())),
                Cartesian3.of(turn.transformDirection(camera.up().toVector()))));
    }

    private static Cartesian2 error(View view, Cartesian3 position, Cartesian2 pixel) {
        return view.toWindow(position)
                .map(seen -> new Cartesian2(pixel.x() - seen.x(), pixel.y() - seen.y()))
                .orElse(new Cartesian2(Double.POSITIVE_INFINITY, 0));
    }

    private static Matrix4d localAxes(Cartesian3 position) {
        return Transforms.eastNorthUpToFixed(position, new Matrix4d());
    }

    private static double length(Cartesian2 vector) {
        return Math.hypot(vector.x(), vector.y());
    }

    private static double clamp(double value, double least, double most) {
        return Math.max(least, Math.min(value, most));
    }
}
