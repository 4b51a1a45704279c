package dev.orrery.render.geometry;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.ArcType;
import java.util.ArrayList;
import java.util.List;

/**
 * A polygon with holes. It covers the smaller side of its outer ring, so it may cross the antimeridian or hold a pole.
 *
 * @param arcType how edges run over the surface: {@code GEODESIC} or {@code RHUMB}
 * @param perPositionHeight whether positions keep their own heights and are joined by straight edges. Such a polygon
 *     may stand upright. If the options have an extruded height, it reaches from its positions to that
 * @param closeTop whether an extruded polygon has its upper face
 * @param closeBottom whether an extruded polygon has its lower face
 */
public record PolygonGeometry(
        PolygonHierarchy hierarchy,
        ArcType arcType,
        boolean perPositionHeight,
        boolean closeTop,
        boolean closeBottom,
        SurfaceOptions options)
        implements Shape {
    /** Inside, an edge may be as long as the diagonal of a grid of this granularity, and a little more. */
    private static final double INNER_EDGE = 1.5;

    public PolygonGeometry {
        if (arcType == ArcType.NONE && !perPositionHeight) {
            throw new IllegalArgumentException("arcType must be GEODESIC or RHUMB for a polygon on the surface");
        }
    }

    /** Flat on the ellipsoid, with geodesic edges and no holes. */
    public static PolygonGeometry of(List<Cartesian3> positions) {
        return of(new PolygonHierarchy(positions, List.of()));
    }

    public static PolygonGeometry of(PolygonHierarchy hierarchy) {
        return new PolygonGeometry(hierarchy, ArcType.GEODESIC, false, true, true, SurfaceOptions.DEFAULT);
    }

    public PolygonGeometry with(SurfaceOptions newOptions) {
        return new PolygonGeometry(hierarchy, arcType, perPositionHeight, closeTop, closeBottom, newOptions);
    }

    public PolygonGeometry withArcType(ArcType type) {
        return new PolygonGeometry(hierarchy, type, perPositionHeight, closeTop, closeBottom, options);
    }

    /** Which faces an extruded polygon has. At first it has both. */
    public PolygonGeometry withCaps(boolean top, boolean bottom) {
        return new PolygonGeometry(hierarchy, arcType, perPositionHeight, top, bottom, options);
    }

    /** Its positions keep their own heights, and are joined by straight edges. */
    public PolygonGeometry withPerPositionHeight() {
        return new PolygonGeometry(hierarchy, arcType, true, closeTop, closeBottom, options);
    }

    @Override
    public boolean isClosed() {
        return isExtruded() && closeTop && closeBottom;
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        if (isFreeInSpace()) {
            addInOwnPlane(mesh);
        } else if (isExtruded()) {
            footprint().addSolid(mesh, options.otherHeight(), closeTop, closeBottom);
        } else {
            footprint().addTo(mesh, options);
        }
        return mesh.build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            if (isFreeInSpace()) {
                LineBuilder lines = new LineBuilder();
                hierarchy.rings(ring -> ring).forEach(lines::loop);
                return lines.build();
            }
            SurfaceOutline outline = new SurfaceOutline(isExtruded(), options.otherHeight());
            List<List<Place>> corners = corners();
            double granularity = granularity(corners);
            corners.forEach(ring -> outline.ring(follow(ring, granularity)).posts(ring));
            return outline.build();
        };
    }

    /** The outer ring and then each hole, with the points that make their edges follow the surface. */
    public List<List<Cartesian3>> boundary() {
        if (isFreeInSpace()) {
            return hierarchy.rings(ring -> Vectors.withoutRepeats(ring, true));
        }
        List<List<Place>> corners = corners();
        double granularity = granularity(corners);
        return corners.stream()
                .map(ring ->
                        follow(ring, granularity).stream().map(Place::position).toList())
                .toList();
    }

    private boolean isExtruded() {
        return perPositionHeight ? options.extrudedHeight().isPresent() : options.isExtruded();
    }

    private boolean isFreeInSpace() {
        return perPositionHeight && !isExtruded();
    }

    private List<List<Place>> corners() {
        return hierarchy.rings(ring -> Place.distinct(ring, true).stream()
                .map(place -> perPositionHeight ? place : place.withHeight(options.height()))
                .toList());
    }

    private double granularity(List<List<Place>> rings) {
        if (rings.isEmpty()) {
            return options.granularity();
        }
        double extent = 2
                * BoundingSphere.fromPoints(rings.get(0).stream().map(Place::up).toList())
                        .radius();
        double acrossArea = Tessellation.granularity(options.granularity(), extent, Tessellation.MAXIMUM_DIVISIONS / 2);
        List<Place> all = rings.stream().flatMap(List::stream).toList();
        return Arc.granularity(all, arcType, acrossArea, Tessellation.MAXIMUM_LINE_STEPS);
    }

    private List<Place> follow(List<Place> ring, double granularity) {
        if (perPositionHeight) {
            return ring;
        }
        List<Place> divided = new ArrayList<>();
        for (int i = 0; i < ring.size(); i++) {
            divided.addAll(Arc.divide(ring.get(i), ring.get((i + 1) % ring.size()), arcType, granularity));
        }
        return divided;
    }

    private Footprint footprint() {
        Footprint footprint = new Footprint();
        List<List<Place>> corners = corners();
        if (corners.isEmpty()) {
            return footprint;
        }
        double granularity = granularity(corners);
        List<List<Place>> rings =
                corners.stream().map(ring -> follow(ring, granularity)).toList();
        Stereographic map = Stereographic.around(rings.get(0));
        List<List<Cartesian2>> projected = rings.stream()
                .map(ring -> ring.stream().map(map::project).toList())
                .toList();
        List<Place> places = new ArrayList<>();
        rings.forEach(places::addAll);
        Triangulation triangles = new Triangulation(projected);
        if (!perPositionHeight) {
            triangles.refine(
                    (from, to) ->
                            places.get(from).up().distanceTo(places.get(to).up()) > INNER_EDGE * granularity,
                    point -> places.add(new Place(map.normalAt(point), options.height())));
        }
        TextureFrame texture = new TextureFrame(projected.get(0), -options.stRotation());
        for (int i = 0; i < places.size(); i++) {
            footprint.add(places.get(i), texture.st(triangles.points().get(i)));
        }
        int[] indices = triangles.corners();
        for (int i = 0; i < indices.length; i += 3) {
            footprint.triangle(indices[i], indices[i + 1], indices[i + 2]);
        }
        return footprint;
    }

    /** The front faces the sky. A texture has north at its top on a level polygon, and stands upright on a steep one. */
    private void addInOwnPlane(MeshBuilder mesh) {
        List<List<Cartesian3>> rings = boundary();
        if (rings.isEmpty()) {
            return;
        }
        Cartesian3 origin = rings.get(0).get(0);
        Cartesian3 up =
                Place.of(BoundingSphere.fromPoints(rings.get(0)).center()).up();
        Cartesian3 area = Vectors.unitOr(Vectors.area(rings.get(0)), up);
        Cartesian3 normal = area.dot(up) < -1e-3 ? area.times(-1) : area;
        Cartesian3 top = normal.dot(up) > Math.sqrt(0.5) ? up.cross(Place.east(up)) : up;
        Cartesian3 right = top.cross(normal).normalized();
        Cartesian3 ahead = normal.cross(right);
        List<List<Cartesian2>> projected = rings.stream()
                .map(ring -> ring.stream()
                        .map(position -> position.minus(origin))
                        .map(offset -> new Cartesian2(offset.dot(right), offset.dot(ahead)))
                        .toList())
                .toList();
        Triangulation triangles = new Triangulation(projected);
        TextureFrame texture = new TextureFrame(projected.get(0), -options.stRotation());
        for (List<Cartesian3> ring : rings) {
            for (Cartesian3 position : ring) {
                Cartesian2 st = texture.st(triangles.points().get(mesh.vertexCount()));
                mesh.vertex(position, normal, st.x(), st.y());
            }
        }
        int[] indices = triangles.corners();
        for (int i = 0; i < indices.length; i += 3) {
            mesh.triangle(indices[i], indices[i + 1], indices[i + 2]);
        }
    }
}
