package dev.orrery.render.scene;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.Color;
import dev.orrery.render.Image;
import dev.orrery.render.geometry.PolygonGeometry;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.BeforeEach;

/**
 * A black scene of 100 by 100 pixels that looks straight down at a level floor, with north at the top. On the floor a
 * metre is a pixel, so (x, y) metres from its middle is pixel (50 + x, 50 - y).
 */
abstract class Overhead extends Stage {
    static final Color GREEN = Color.ofRgb(0x00FF00);
    static final Color BLUE = Color.ofRgb(0x0000FF);
    static final Cartesian3 ORIGIN = Cartesian3.ofDegrees(8.5, 47.4, 0);
    static final double EYE_HEIGHT = 50 / Math.tan(Camera.FIELD_OF_VIEW / 2);

    @BeforeEach
    void lookDown() {
        scene.resize(100, 100, 1);
        scene.setCamera(Camera.lookingAt(ORIGIN, 0, -Math.PI / 2, EYE_HEIGHT));
    }

    static Matrix4d frame(double x, double y, double z) {
        return Transforms.eastNorthUpToFixed(ORIGIN, new Matrix4d()).translate(x, y, z);
    }

    static Cartesian3 point(double x, double y, double z) {
        return Cartesian3.of(frame(x, y, z).getTranslation(new Vector3d()));
    }

    static List<Cartesian3> square(double x, double y, double z, double side) {
        double half = side / 2;
        return List.of(
                point(x - half, y - half, z),
                point(x + half, y - half, z),
                point(x + half, y + half, z),
                point(x - half, y + half, z));
    }

    /** A level square of 20 metres. */
    static GeometryInstance tile(Object id, double x, double y, double z, Color color) {
        return new GeometryInstance(id, PolygonGeometry.of(square(x, y, z, 20)).withPerPositionHeight())
                .setColor(color);
    }

    static Primitive.Builder flat(GeometryInstance... instances) {
        return Primitive.builder(List.of(instances), PerInstanceColorAppearance.FLAT);
    }

    Primitive add(Primitive.Builder builder) {
        return scene.add(builder.build());
    }

    Image picture() {
        return scene.screenshot();
    }

    int drawCalls() {
        scene.screenshot();
        return scene.statistics().drawCalls();
    }
}
