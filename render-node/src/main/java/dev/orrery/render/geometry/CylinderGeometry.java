package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import java.util.stream.IntStream;

/**
 * A cylinder or cone along the z axis, with the origin halfway up. A texture is projected down the axis.
 *
 * @param slices the number of sides, kept within 3 to 512
 * @param verticalLines how many lines of the outline join the two ends
 */
public record CylinderGeometry(double length, double topRadius, double bottomRadius, int slices, int verticalLines)
        implements Shape {
    public CylinderGeometry {
        Require.notNegative("length", length);
        Require.notNegative("topRadius", topRadius);
        Require.notNegative("bottomRadius", bottomRadius);
        slices = Tessellation.divisions(slices, 3);
        verticalLines = Math.min(Tessellation.divisions(verticalLines, 0), slices);
    }

    /** With 128 sides, and 16 upright lines in its outline. */
    public static CylinderGeometry of(double length, double topRadius, double bottomRadius) {
        return new CylinderGeometry(length, topRadius, bottomRadius, 128, 16);
    }

    /** A cone with its apex toward +z. */
    public static CylinderGeometry cone(double length, double radius) {
        return of(length, 0, radius);
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        if (Math.max(topRadius, bottomRadius) == 0) {
            return mesh.build(format);
        }
        for (int end = -1; end <= 1; end += 2) {
            for (int slice = 0; slice <= slices; slice++) {
                Cartesian2 outward = Vectors.onCircle((double) slice / slices);
                Cartesian3 normal =
                        new Cartesian3(outward.x() * length, outward.y() * length, bottomRadius - topRadius);
                vertex(mesh, rim(end, slice), normal);
            }
        }
        mesh.grid(0, 2, slices + 1, false);
        for (int end = -1; end <= 1; end += 2) {
            Cartesian3 normal = Vectors.UNIT_Z.times(end);
            int center = vertex(mesh, normal.times(length / 2), normal);
            for (int slice = 0; slice < slices; slice++) {
                vertex(mesh, rim(end, end * slice), normal);
            }
            for (int slice = 0; slice < slices; slice++) {
                mesh.triangle(center, center + 1 + slice, center + 1 + (slice + 1) % slices);
            }
        }
        return mesh.build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            LineBuilder lines = new LineBuilder();
            lines.loop(IntStream.range(0, slices).mapToObj(i -> rim(-1, i)).toList());
            lines.loop(IntStream.range(0, slices).mapToObj(i -> rim(1, i)).toList());
            for (int line = 0; line < verticalLines; line++) {
                int slice = line * slices / verticalLines;
                lines.segment(rim(-1, slice), rim(1, slice));
            }
            return lines.build();
        };
    }

    @Override
    public boolean isClosed() {
        return true;
    }

    /** A point on the rim of the bottom end, -1, or the top end, 1. */
    private Cartesian3 rim(int end, int slice) {
        double radius = end < 0 ? bottomRadius : topRadius;
        Cartesian2 outward = Vectors.onCircle((double) Math.floorMod(slice, slices) / slices);
        return new Cartesian3(outward.x() * radius, outward.y() * radius, end * length / 2);
    }

    private int vertex(MeshBuilder mesh, Cartesian3 position, Cartesian3 normal) {
        double diameter = 2 * Math.max(topRadius, bottomRadius);
        return mesh.vertex(position, normal, 0.5 + position.x() / diameter, 0.5 + position.y() / diameter);
    }
}
