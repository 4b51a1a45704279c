package dev.orrery.render.geometry;

import static org.joml.Math.clamp;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Rectangle;
import java.util.ArrayList;
import java.util.List;

/**
 * A range of longitudes and latitudes on the ellipsoid.
 *
 * @param rotation a turn about the centre, anticlockwise, made on a map of longitude against latitude
 */
public record RectangleGeometry(Rectangle rectangle, double rotation, SurfaceOptions options) implements Shape {
    public RectangleGeometry {
        Require.finite("west", rectangle.west());
        Require.finite("east", rectangle.east());
        Require.finite("rotation", rotation);
        if (!(rectangle.south() <= rectangle.north())) {
            throw new IllegalArgumentException("A rectangle's south must not exceed its north");
        }
        double reach =
                Math.abs(width(rectangle) * Math.sin(rotation)) + Math.abs(rectangle.height() * Math.cos(rotation));
        if (!(Math.abs(rectangle.south() + rectangle.north()) + reach <= Math.PI + 1e-9)) {
            throw new IllegalArgumentException("A rectangle must not reach beyond a pole, after its rotation if any");
        }
    }

    public static RectangleGeometry of(Rectangle rectangle) {
        return new RectangleGeometry(rectangle, 0, SurfaceOptions.DEFAULT);
    }

    public RectangleGeometry withRotation(double angle) {
        return new RectangleGeometry(rectangle, angle, options);
    }

    public RectangleGeometry with(SurfaceOptions newOptions) {
        return new RectangleGeometry(rectangle, rotation, newOptions);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        int columns = steps(width(rectangle));
        int rows = steps(rectangle.height());
        TextureFrame texture = new TextureFrame(corners(), options.stRotation());
        Footprint footprint = new Footprint();
        for (int row = 0; row <= rows; row++) {
            for (int column = 0; column <= columns; column++) {
                Cartesian2 offset = offset((double) column / columns, (double) row / rows);
                footprint.add(place(offset), texture.st(offset));
            }
        }
        footprint.grid(0, rows + 1, columns + 1);
        return footprint.addTo(new MeshBuilder(), options).build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            List<Cartesian2> corners = corners();
            List<Place> ring = new ArrayList<>();
            for (int side = 0; side < 4; side++) {
                Cartesian2 from = corners.get(side);
                Cartesian2 to = corners.get((side + 1) % 4);
                int steps = steps(side % 2 == 0 ? width(rectangle) : rectangle.height());
                for (int i = 0; i < steps; i++) {
                    ring.add(place(new Cartesian2(
                            from.x() + (to.x() - from.x()) * i / steps, from.y() + (to.y() - from.y()) * i / steps)));
                }
            }
            return new SurfaceOutline(options)
                    .ring(ring)
                    .posts(corners.stream().map(this::place).toList())
                    .build();
        };
    }

    @Override
    public boolean isClosed() {
        return options.isExtruded();
    }

    private static double width(Rectangle rectangle) {
        return clamp(0, 2 * Math.PI, rectangle.width());
    }

    private int steps(double angle) {
        return Tessellation.steps(angle, options.granularity(), Tessellation.MAXIMUM_DIVISIONS);
    }

    private List<Cartesian2> corners() {
        return List.of(offset(0, 0), offset(1, 0), offset(1, 1), offset(0, 1));
    }

    /** The longitude and latitude, from the centre, of the point at these fractions of the width and the height. */
    private Cartesian2 offset(double across, double upward) {
        double x = (across - 0.5) * width(rectangle);
        double y = (upward - 0.5) * rectangle.height();
        double cos = Math.cos(rotation);
        double sin = Math.sin(rotation);
        return new Cartesian2(x * cos - y * sin, x * sin + y * cos);
    }

    private Place place(Cartesian2 offset) {
        // Both edges of a full band, and every point at a pole, must come out as exactly the same place.
        double eastward = offset.x() == Math.PI ? -Math.PI : offset.x();
        double latitude = (rectangle.south() + rectangle.north()) / 2 + offset.y();
        if (Math.abs(latitude) > Math.PI / 2 - 1e-12) {
            latitude = Math.copySign(Math.PI / 2, latitude);
        }
        return new Place(Place.up(rectangle.west() + width(rectangle) / 2 + eastward, latitude), options.height());
    }
}
