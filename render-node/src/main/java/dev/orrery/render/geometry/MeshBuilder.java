package dev.orrery.render.geometry;

import static org.joml.Math.clamp;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.PrimitiveType;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Collects the triangles of a shape. Those with no area, as at a pole or an apex, are left out. */
final class MeshBuilder {
    private double[] positions = new double[3 * 8];
    private float[] normals = new float[3 * 8];
    private float[] st = new float[2 * 8];
    private final IntList indices = new IntList();
    private int count;

    int vertexCount() {
        return count;
    }

    /** Adds a vertex and returns its index. */
    int vertex(Cartesian3 position, Cartesian3 normal, double s, double t) {
        if (2 * count == st.length) {
            Tessellation.requireRoom(count + 1L);
            positions = Arrays.copyOf(positions, 6 * count);
            normals = Arrays.copyOf(normals, 6 * count);
            st = Arrays.copyOf(st, 4 * count);
        }
        Cartesian3 unit = Vectors.unitOr(normal, Vectors.UNIT_Z);
        positions[3 * count] = position.x();
        positions[3 * count + 1] = position.y();
        positions[3 * count + 2] = position.z();
        normals[3 * count] = (float) unit.x();
        normals[3 * count + 1] = (float) unit.y();
        normals[3 * count + 2] = (float) unit.z();
        st[2 * count] = (float) clamp(0, 1, s);
        st[2 * count + 1] = (float) clamp(0, 1, t);
        return count++;
    }

    /** Corners run anticlockwise as seen from the front. */
    void triangle(int a, int b, int c) {
        if (!coincide(a, b) && !coincide(b, c) && !coincide(c, a)) {
            indices.add(a, b, c);
        }
    }

    void quad(int a, int b, int c, int d) {
        triangle(a, b, c);
        triangle(a, c, d);
    }

    /**
     * Joins vertices that were added row by row. From the front, columns advance to the right and rows upward, unless
     * the grid is {@code flipped}.
     */
    void grid(int first, int rows, int columns, boolean flipped) {
        for (int row = 0; row + 1 < rows; row++) {
            for (int column = 0; column + 1 < columns; column++) {
                int corner = first + row * columns + column;
                if (flipped) {
                    quad(corner, corner + columns, corner + columns + 1, corner + 1);
                } else {
                    quad(corner, corner + 1, corner + columns + 1, corner + columns);
                }
            }
        }
    }

    Geometry build(VertexFormat format) {
        Map<String, GeometryAttribute> attributes = new LinkedHashMap<>();
        attributes.put(Geometry.POSITION, GeometryAttribute.wrap(3, Arrays.copyOf(positions, 3 * count)));
        if (format.normal() || format.tangents()) {
            attributes.put(Geometry.NORMAL, GeometryAttribute.wrap(3, Arrays.copyOf(normals, 3 * count)));
        }
        if (format.st() || format.tangents()) {
            attributes.put(Geometry.ST, GeometryAttribute.wrap(2, Arrays.copyOf(st, 2 * count)));
        }
        Geometry mesh = Geometry.wrap(PrimitiveType.TRIANGLES, attributes, indices.toArray());
        return format.tangents() ? mesh.createGeometry(format) : mesh;
    }

    private boolean coincide(int a, int b) {
        return positions[3 * a] == positions[3 * b]
                && positions[3 * a + 1] == positions[3 * b + 1]
                && positions[3 * a + 2] == positions[3 * b + 2];
    }
}
