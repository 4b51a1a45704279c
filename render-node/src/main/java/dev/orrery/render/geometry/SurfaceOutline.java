package dev.orrery.render.geometry;

import java.util.List;

/** The outline of a surface shape: its rings, and when it is extruded, their copies and the posts between them. */
final class SurfaceOutline {
    private final LineBuilder lines = new LineBuilder();
    private final boolean extruded;
    private final double extrudedHeight;

    SurfaceOutline(boolean extruded, double extrudedHeight) {
        this.extruded = extruded;
        this.extrudedHeight = extrudedHeight;
    }

    SurfaceOutline(SurfaceOptions options) {
        this(options.isExtruded(), options.otherHeight());
    }

    SurfaceOutline ring(List<Place> ring) {
        lines.loop(ring.stream().map(Place::position).toList());
        if (extruded) {
            lines.loop(ring.stream().map(place -> place.at(extrudedHeight)).toList());
        }
        return this;
    }

    SurfaceOutline posts(List<Place> places) {
        if (extruded) {
            places.forEach(place -> lines.segment(place.position(), place.at(extrudedHeight)));
        }
        return this;
    }

    Geometry build() {
        return lines.build();
    }
}
