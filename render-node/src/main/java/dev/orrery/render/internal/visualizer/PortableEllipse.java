package dev.orrery.render.internal.visualizer;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.Transforms;
import dev.orrery.render.geometry.EllipseGeometry;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryPipeline;
import dev.orrery.render.geometry.GeometrySource;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.geometry.VertexFormat;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;

/**
 * An ellipse in the east-north-up frame below its centre, so that a matrix carries it over the globe. The Earth's
 * curvature differs a little with latitude, so one mesh serves for a band of latitudes, within which
 * the rim's height is right to a ten-thousandth of the radius.
 */
record PortableEllipse(EllipseGeometry ellipse) implements Shape, Placement {
    /** The band of latitude, in radians, times the radius. */
    private static final double BAND_METRES = 120e3;

    /** The centre with which to build the mesh for an ellipse at a position. */
    static Cartesian3 standIn(Cartesian3 position, double radius) {
        double band = Math.min(BAND_METRES / radius, Math.PI);
        double latitude = band * Math.rint(Cartographic.of(position).latitude() / band);
        return new Cartographic(0, Math.max(-Math.PI / 2, Math.min(latitude, Math.PI / 2)), 0)
                .toCartesian()
                .plus(Cartesian3.ZERO); // turns -0.0 into 0.0, so that the bands either side of zero are equal
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        return toLocal(ellipse.createGeometry(format));
    }

    @Override
    public GeometrySource outline() {
        return format -> toLocal(ellipse.outline().createGeometry(format));
    }

    @Override
    public boolean isClosed() {
        return ellipse.isClosed();
    }

    @Override
    public Matrix4d toFixed(Cartesian3 position, @Nullable Quaternion orientation, Matrix4d destination) {
        return Transforms.eastNorthUpToFixed(Pose.onGround(position), destination);
    }

    @Override
    public boolean holdsAt(Cartesian3 position) {
        return standIn(position, Math.max(ellipse.semiMajorAxis(), ellipse.semiMinorAxis()))
                .equals(ellipse.center());
    }

    private Geometry toLocal(Geometry mesh) {
        return GeometryPipeline.transform(
                mesh, toFixed(ellipse.center(), null, new Matrix4d()).invertAffine());
    }
}
