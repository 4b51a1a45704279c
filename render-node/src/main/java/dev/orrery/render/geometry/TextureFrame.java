package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import java.util.List;
import org.joml.Vector2d;

/** Stretches a texture over points in a plane: its axes are turned, and then fitted to the points' extent. */
final class TextureFrame {
    private final double cos;
    private final double sin;
    private final Vector2d least = new Vector2d(Double.POSITIVE_INFINITY);
    private final Vector2d most = new Vector2d(Double.NEGATIVE_INFINITY);

    TextureFrame(List<Cartesian2> points, double anticlockwise) {
        cos = Math.cos(anticlockwise);
        sin = Math.sin(anticlockwise);
        for (Cartesian2 point : points) {
            Vector2d turned = turn(point);
            least.min(turned);
            most.max(turned);
        }
    }

    Cartesian2 st(Cartesian2 point) {
        Vector2d turned = turn(point);
        return new Cartesian2(fraction(turned.x, least.x, most.x), fraction(turned.y, least.y, most.y));
    }

    private Vector2d turn(Cartesian2 point) {
        return new Vector2d(point.x() * cos + point.y() * sin, point.y() * cos - point.x() * sin);
    }

    private static double fraction(double value, double from, double to) {
        return to > from ? (value - from) / (to - from) : 0;
    }
}
