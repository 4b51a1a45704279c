package dev.orrery.render.internal.visualizer;

import dev.orrery.entity.EntityState;
import dev.orrery.entity.PolygonGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.graphics.Color;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** For tests of shapes, on the ground of a {@link DisplayStage}, where a pixel is 5.77 metres. */
abstract class ShapeStage extends DisplayStage {
    static final double PIXEL = 1000 * Math.tan(Math.PI / 6) / 100;
    static final Color GREEN = Color.ofRgb(0x00FF00);
    static final Color BLUE = Color.ofRgb(0x0000FF);

    /** The values of an entity. */
    static final class Values {
        private final Map<PropertyKey<?>, Object> values = new HashMap<>();

        <T> Values and(PropertyKey<T> key, T value) {
            values.put(key, value);
            return this;
        }

        EntityState of(String id) {
            return of(id, null);
        }

        EntityState of(String id, Cartesian3 position) {
            return state(id, position, values);
        }
    }

    static <T> Values with(PropertyKey<T> key, T value) {
        return new Values().and(key, value);
    }

    /** The places at a height above the ground that is seen at these pixels, given as x and y. */
    List<Cartesian3> above(double height, double... pixels) {
        return IntStream.range(0, pixels.length / 2)
                .mapToObj(i -> Cartographic.of(at(pixels[2 * i], pixels[2 * i + 1])))
                .map(place -> new Cartographic(place.longitude(), place.latitude(), height).toCartesian())
                .toList();
    }

    List<Cartesian3> square(double left, double top, double side) {
        return above(0, left, top, left + side, top, left + side, top + side, left, top + side);
    }

    Values polygon(double left, double top, double side, Color color) {
        return with(PolygonGraphics.POSITIONS, square(left, top, side)).and(PolygonGraphics.MATERIAL.solidColor, color);
    }

    Object pick(int x, int y) {
        picture();
        return scene.pick(x, y).orElse(null);
    }
}
