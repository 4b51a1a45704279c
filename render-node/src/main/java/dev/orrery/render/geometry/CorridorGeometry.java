package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.CornerType;
import dev.orrery.render.geometry.Ribbon.Rib;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A band of constant width along geodesics on the ellipsoid; the positions' own heights are ignored. With rounded
 * corners its ends are round too. A texture's s runs along it, and t from its right edge to its left.
 */
public record CorridorGeometry(List<Cartesian3> positions, double width, CornerType cornerType, SurfaceOptions options)
        implements Shape {
    private static final int MAXIMUM_LANES = 32;

    public CorridorGeometry {
        positions = Require.positions("positions", positions);
        Require.notNegative("width", width);
    }

    /** With rounded corners, flat on the ellipsoid. */
    public static CorridorGeometry of(List<Cartesian3> positions, double width) {
        return new CorridorGeometry(positions, width, CornerType.ROUNDED, SurfaceOptions.DEFAULT);
    }

    public CorridorGeometry withCornerType(CornerType type) {
        return new CorridorGeometry(positions, width, type, options);
    }

    public CorridorGeometry with(SurfaceOptions newOptions) {
        return new CorridorGeometry(positions, width, cornerType, newOptions);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        int lanes = Tessellation.steps(width / Place.EARTH_RADIUS, options.granularity(), MAXIMUM_LANES);
        ribbon().ifPresent(ribbon -> {
            for (List<Rib> piece : ribbon.pieces()) {
                Footprint footprint = new Footprint();
                for (Rib rib : piece) {
                    for (int lane = 0; lane <= lanes; lane++) {
                        double across = (double) lane / lanes;
                        Cartesian3 position =
                                lane == lanes ? rib.right() : rib.left().lerp(rib.right(), across);
                        footprint.add(place(position), new Cartesian2(ribbon.fraction(rib), 1 - across));
                    }
                }
                footprint.grid(0, piece.size(), lanes + 1);
                footprint.addTo(mesh, options);
            }
        });
        return mesh.build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            List<Place> left = new ArrayList<>();
            List<Place> right = new ArrayList<>();
            List<Place> posts = new ArrayList<>();
            for (Rib rib : ribbon().map(Ribbon::rim).orElse(List.of())) {
                left.add(place(rib.left()));
                right.add(place(rib.right()));
                if (rib.crease()) {
                    posts.addAll(List.of(place(rib.left()), place(rib.right())));
                }
            }
            Collections.reverse(left);
            right.addAll(left);
            return new SurfaceOutline(options).ring(right).posts(posts).build();
        };
    }

    @Override
    public boolean isClosed() {
        return options.isExtruded();
    }

    private Optional<Ribbon> ribbon() {
        List<Place> line = Place.distinct(positions, false).stream()
                .map(place -> place.withHeight(0))
                .toList();
        return line.size() < 2 || width == 0
                ? Optional.empty()
                : Optional.of(
                        new Ribbon(line, width, cornerType, options.granularity(), cornerType == CornerType.ROUNDED));
    }

    private Place place(Cartesian3 position) {
        return Place.of(position).withHeight(options.height());
    }
}
