package dev.orrery.render.geometry;

import dev.orrery.geo.Cartesian3;
import java.util.List;

/** A box about the origin, with its edges along the axes. Each face shows a whole texture. */
public record BoxGeometry(Cartesian3 dimensions) implements Shape {
    /** For each face, the directions in which s and t grow. Their cross product points outward. */
    private static final Cartesian3[][] FACES = {
        {Vectors.UNIT_X, Vectors.UNIT_Y},
        {Vectors.UNIT_X.times(-1), Vectors.UNIT_Y},
        {Vectors.UNIT_Y, Vectors.UNIT_Z},
        {Vectors.UNIT_Y.times(-1), Vectors.UNIT_Z},
        {Vectors.UNIT_X, Vectors.UNIT_Z},
        {Vectors.UNIT_X.times(-1), Vectors.UNIT_Z}
    };

    public BoxGeometry {
        Require.notNegative("dimensions", dimensions);
    }

    /** The whole lengths of its edges. */
    public static BoxGeometry of(double x, double y, double z) {
        return new BoxGeometry(new Cartesian3(x, y, z));
    }

    @Override
    public Geometry createGeometry(VertexFormat format) {
        MeshBuilder mesh = new MeshBuilder();
        for (Cartesian3[] face : FACES) {
            Cartesian3 normal = face[0].cross(face[1]);
            int first = mesh.vertexCount();
            for (int t = 0; t < 2; t++) {
                for (int s = 0; s < 2; s++) {
                    Cartesian3 signs = normal.plus(face[0].times(2 * s - 1)).plus(face[1].times(2 * t - 1));
                    mesh.vertex(corner(signs.x(), signs.y(), signs.z()), normal, s, t);
                }
            }
            mesh.grid(first, 2, 2, false);
        }
        return mesh.build(format);
    }

    @Override
    public GeometrySource outline() {
        return format -> {
            LineBuilder lines = new LineBuilder();
            for (int side = -1; side <= 1; side += 2) {
                lines.loop(List.of(corner(-1, -1, side), corner(1, -1, side), corner(1, 1, side), corner(-1, 1, side)));
                lines.segment(corner(side, -1, -1), corner(side, -1, 1));
                lines.segment(corner(side, 1, -1), corner(side, 1, 1));
            }
            return lines.build();
        };
    }

    @Override
    public boolean isClosed() {
        return true;
    }

    private Cartesian3 corner(double x, double y, double z) {
        return new Cartesian3(x * dimensions.x() / 2, y * dimensions.y() / 2, z * dimensions.z() / 2);
    }
}
