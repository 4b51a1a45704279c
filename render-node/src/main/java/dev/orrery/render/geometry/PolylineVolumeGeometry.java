package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.CornerType;
import dev.orrery.render.geometry.Ribbon.Rib;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * A cross-section swept along geodesics, and kept upright. A texture's s runs along it, and t upward.
 *
 * @param shape the cross-section, with x to the right of travel and y up. Whatever its own origin, it is centred on the
 *     line from side to side and rests on it
 */
public record PolylineVolumeGeometry(
        List<Cartesian3> positions, List<Cartesian2> shape, CornerType cornerType, double granularity)
        implements Shape {
    /** Sides of the section that meet at less than about 30° are shaded as one curved surface. */
    private static final double SMOOTH_COSINE = 0.866;

    public PolylineVolumeGeometry {
        positions = Require.positions("positions", positions);
        shape = List.copyOf(shape);
        shape.forEach(point -> Require.finite("shape", new Cartesian3(point.x(), point.y(), 0)));
        Require.positive("granularity", granularity);
    }

    /** With rounded corners. */
    public static PolylineVolumeGeometry of(List<Cartesian3> positions, List<Cartesian2> shape) {
        return new PolylineVolumeGeometry(positions, shape, CornerType.ROUNDED, Tessellation.DEFAULT_GRANULARITY);
    }

    public PolylineVolumeGeometry withCornerType(CornerType type) {
        return new PolylineVolumeGeometry(positions, shape, type, granularity);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        Section section = section();
        ribbon(section).ifPresent(ribbon -> {
            int[] cap = new Triangulation(List.of(section.points)).corners();
            for (List<Rib> piece : ribbon.pieces()) {
                for (int i = 1; i < piece.size(); i++) {
                    addSides(mesh, section, ribbon, piece.get(i - 1), piece.get(i));
                }
                addCap(mesh, section, cap, piece.get(0), false);
                addCap(mesh, section, cap, piece.get(piece.size() - 1), true);
            }
        });
        return mesh.build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            LineBuilder lines = new LineBuilder();
            Section section = section();
            for (List<Rib> piece : ribbon(section).map(Ribbon::pieces).orElse(List.of())) {
                lines.loop(section.at(piece.get(0)));
                lines.loop(section.at(piece.get(piece.size() - 1)));
                for (Cartesian2 point : section.points) {
                    lines.strip(
                            piece.stream().map(rib -> section.at(rib, point)).toList());
                }
            }
            return lines.build();
        };
    }

    @Override
    public boolean isClosed() {
        return true;
    }

    /** The cross-section, anticlockwise as seen from behind, and scaled to fill the unit square. */
    private record Section(List<Cartesian2> points, double width, double height) {
        Cartesian3 at(Rib rib, Cartesian2 point) {
            Cartesian3 base = point.x() == 1 ? rib.right() : rib.left().lerp(rib.right(), point.x());
            return base.plus(rib.up().times(point.y() * height));
        }

        List<Cartesian3> at(Rib rib) {
            return points.stream().map(point -> at(rib, point)).toList();
        }
    }

    private Section section() {
        List<Cartesian3> ring = Vectors.withoutRepeats(
                shape.stream()
                        .map(point -> new Cartesian3(point.x(), point.y(), 0))
                        .toList(),
                true);
        double area = Vectors.area(ring).z();
        if (area == 0) {
            return new Section(List.of(), 0, 0);
        }
        if (area < 0) {
            Collections.reverse(ring);
        }
        DoubleSummaryStatistics x = ring.stream().mapToDouble(Cartesian3::x).summaryStatistics();
        DoubleSummaryStatistics y = ring.stream().mapToDouble(Cartesian3::y).summaryStatistics();
        TextureFrame unitSquare = new TextureFrame(shape, 0);
        return new Section(
                ring.stream()
                        .map(point -> unitSquare.st(new Cartesian2(point.x(), point.y())))
                        .toList(),
                x.getMax() - x.getMin(),
                y.getMax() - y.getMin());
    }

    private Optional<Ribbon> ribbon(Section section) {
        List<Place> line = Place.distinct(positions, false);
        return line.size() < 2 || section.points.isEmpty()
                ? Optional.empty()
                : Optional.of(new Ribbon(line, section.width, cornerType, granularity, false));
    }

    private static void addSides(MeshBuilder mesh, Section section, Ribbon ribbon, Rib behind, Rib ahead) {
        List<Cartesian3> back = section.at(behind);
        List<Cartesian3> front = section.at(ahead);
        int count = back.size();
        Cartesian3[] normals = new Cartesian3[count];
        for (int i = 0; i < count; i++) {
            int next = (i + 1) % count;
            normals[i] = Vectors.area(List.of(back.get(i), front.get(i), front.get(next), back.get(next)))
                    .normalized();
        }
        for (int i = 0; i < count; i++) {
            int next = (i + 1) % count;
            Cartesian3 here = smooth(normals[i], normals[(i + count - 1) % count]);
            Cartesian3 there = smooth(normals[i], normals[next]);
            double t = section.points.get(i).y();
            double nextT = section.points.get(next).y();
            mesh.quad(
                    mesh.vertex(back.get(i), here, ribbon.fraction(behind), t),
                    mesh.vertex(front.get(i), here, ribbon.fraction(ahead), t),
                    mesh.vertex(front.get(next), there, ribbon.fraction(ahead), nextT),
                    mesh.vertex(back.get(next), there, ribbon.fraction(behind), nextT));
        }
    }

    private static Cartesian3 smooth(Cartesian3 own, Cartesian3 neighbour) {
        return own.dot(neighbour) > SMOOTH_COSINE ? own.plus(neighbour) : own;
    }

    private static void addCap(MeshBuilder mesh, Section section, int[] triangles, Rib rib, boolean forward) {
        Cartesian3 backward = rib.right().minus(rib.left()).cross(rib.up());
        int first = mesh.vertexCount();
        for (Cartesian2 point : section.points) {
            mesh.vertex(section.at(rib, point), forward ? backward.times(-1) : backward, point.x(), point.y());
        }
        for (int i = 0; i < triangles.length; i += 3) {
            mesh.triangle(
                    first + triangles[i],
                    first + triangles[forward ? i + 2 : i + 1],
                    first + triangles[forward ? i + 1 : i + 2]);
        }
    }
}
