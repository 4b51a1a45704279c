package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.graphics.Color;
import dev.orrery.render.geometry.EllipsoidGeometry;
import java.util.List;
import org.joml.Matrix4d;

/** A red wire sphere that shows where a primitive's bounds are. A pick looks through it. */
final class DebugSphere implements AutoCloseable {
    private final GeometryInstance wire =
            new GeometryInstance("bounds", EllipsoidGeometry.sphere(1).outline()).setColor(Color.ofRgb(0xFF4040));
    private final Primitive primitive = Primitive.builder(List.of(wire), PerInstanceColorAppearance.FLAT)
            .allowPicking(false)
            .build();

    void draw(FrameState frame, BoundingSphere bounds) {
        wire.setModelMatrix(
                new Matrix4d().translation(bounds.center().toVector()).scale(bounds.radius()));
        primitive.update(frame);
    }

    @Override
    public void close() {
        primitive.close();
    }
}
