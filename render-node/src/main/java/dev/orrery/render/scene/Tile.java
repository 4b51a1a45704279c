package dev.orrery.render.scene;

import static org.joml.Math.clamp;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;

/** A square of the Web Mercator quadtree. A place within it is given as shares of its side, from the north-west. */
record Tile(int level, int x, int y) {
    /** The tile of a coarser level, or of its own, that holds this one. */
    Tile ancestor(int coarserLevel) {
        return new Tile(coarserLevel, x >> (level - coarserLevel), y >> (level - coarserLevel));
    }

    Tile child(int quarter) {
        return new Tile(level + 1, 2 * x + quarter % 2, 2 * y + quarter / 2);
    }

    double longitude(double across) {
        return Math.PI * (2 * (x + across) / (1 << level) - 1);
    }

    double latitude(double down) {
        return Math.atan(Math.sinh(Math.PI * (1 - 2 * (y + down) / (1 << level))));
    }

    Cartesian3 position(double across, double down) {
        return new Cartographic(longitude(across), latitude(down), 0).toCartesian();
    }

    /** For tiles of level 2 or deeper, whose corners are the farthest places from their middles. */
    BoundingSphere bounds() {
        Cartesian3 middle = position(0.5, 0.5);
        return new BoundingSphere(
                middle, 1.001 * Math.max(middle.distanceTo(position(0, 0)), middle.distanceTo(position(0, 1))));
    }

    /** The place in the tile that is nearest to another, which should lie within a quarter of the globe. */
    Cartographic nearestTo(Cartographic place) {
        double halfWidth = Math.PI / (1 << level);
        double east = Math.IEEEremainder(place.longitude() - longitude(0.5), 2 * Math.PI);
        double inside = clamp(-halfWidth, halfWidth, east);
        double onMeridian =
                Math.atan2(Math.sin(place.latitude()), Math.cos(place.latitude()) * Math.cos(east - inside));
        return new Cartographic(longitude(0.5) + inside, clamp(latitude(1), latitude(0), onMeridian), 0);
    }
}
