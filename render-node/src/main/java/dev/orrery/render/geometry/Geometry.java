package dev.orrery.render.geometry;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable mesh of points, lines or triangles: named attributes of its vertices, and indices that join them. */
public final class Geometry implements GeometrySource {
    /** Three doubles. Every geometry has it. */
    public static final String POSITION = "position";

    /** The unit vector out of the front of the surface. */
    public static final String NORMAL = "normal";

    /** Texture coordinates, with the origin at the lower left of an image. */
    public static final String ST = "st";

    /** The unit vector along which s grows. */
    public static final String TANGENT = "tangent";

    /** The normal crossed with the tangent. */
    public static final String BITANGENT = "bitangent";

    /** See {@link GeometryAttribute#ofColors}. */
    public static final String COLOR = "color";

    private static final Map<String, Integer> COMPONENTS =
            Map.of(POSITION, 3, NORMAL, 3, TANGENT, 3, BITANGENT, 3, ST, 2, COLOR, 4);

    private final PrimitiveType primitiveType;
    private final Map<String, GeometryAttribute> attributes;
    private final GeometryAttribute positions;
    private final int[] indices;
    private volatile @Nullable BoundingSphere boundingSphere;

    private Geometry(PrimitiveType primitiveType, Map<String, GeometryAttribute> attributes, int[] indices) {
        GeometryAttribute position = attributes.get(POSITION);
        if (position == null || position.datatype() != ComponentDatatype.DOUBLE) {
            throw new IllegalArgumentException("A geometry needs an attribute \"position\" of doubles");
        }
        attributes.forEach((name, attribute) -> {
            int components = COMPONENTS.getOrDefault(name, attribute.components());
            if (attribute.components() != components || attribute.vertexCount() != position.vertexCount()) {
                throw new IllegalArgumentException("Attribute \"" + name + "\" must have " + position.vertexCount()
                        + " vertices of " + components + " components, but has " + attribute.vertexCount() + " of "
                        + attribute.components());
            }
        });
        this.primitiveType = primitiveType;
        this.attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
        this.positions = position;
        this.indices = indices;
    }

    /**
     * A mesh of your own. Strips become plain lines or triangles, so that any two meshes of a kind can be combined.
     *
     * @param attributes by name; {@link #POSITION} must be among them
     * @param indices if there are none, the vertices are joined in order
     * @throws IllegalArgumentException if the attributes differ in their number of vertices, or an index names none
     */
    public static Geometry of(PrimitiveType type, Map<String, GeometryAttribute> attributes, int... indices) {
        Geometry vertices = new Geometry(type, attributes, indices);
        if (!Arrays.stream(vertices.positions.doubles()).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("A geometry's positions must be finite");
        }
        int count = vertices.vertexCount();
        int[] order = indices.length == 0 ? IntStream.range(0, count).toArray() : indices.clone();
        for (int index : order) {
            if (index < 0 || index >= count) {
                throw new IllegalArgumentException("Index " + index + " is not one of the " + count + " vertices");
            }
        }
        if (order.length % (type == PrimitiveType.TRIANGLES ? 3 : type == PrimitiveType.LINES ? 2 : 1) != 0) {
            throw new IllegalArgumentException(order.length + " indices do not make a whole number of " + type);
        }
        return switch (type) {
            case POINTS, LINES, TRIANGLES -> wrap(type, attributes, order);
            case LINE_STRIP ->
                wrap(
                        PrimitiveType.LINES,
                        attributes,
                        IntStream.range(1, order.length)
                                .flatMap(i -> IntStream.of(order[i - 1], order[i]))
                                .toArray());
            case TRIANGLE_STRIP ->
                wrap(
                        PrimitiveType.TRIANGLES,
                        attributes,
                        IntStream.range(2, order.length)
                                .flatMap(i -> IntStream.of(order[i - 2 + i % 2], order[i - 1 - i % 2], order[i]))
                                .toArray());
        };
    }

    /** Takes over the indices, and trusts them. */
    static Geometry wrap(PrimitiveType type, Map<String, GeometryAttribute> attributes, int[] indices) {
        return new Geometry(type, attributes, indices);
    }

    /** {@code POINTS}, {@code LINES} or {@code TRIANGLES}. */
    public PrimitiveType primitiveType() {
        return primitiveType;
    }

    public Map<String, GeometryAttribute> attributes() {
        return attributes;
    }

    public boolean has(String name) {
        return attributes.containsKey(name);
    }

    /** The attribute of that name, which the geometry must have. */
    public GeometryAttribute attribute(String name) {
        GeometryAttribute attribute = attributes.get(name);
        if (attribute == null) {
            throw new IllegalArgumentException("The geometry has no attribute \"" + name + "\"");
        }
        return attribute;
    }

    /** A copy of the indices. */
    public int[] indices() {
        return indices.clone();
    }

    /** One of the indices, with no copy of the rest. */
    public int index(int place) {
        return indices[place];
    }

    public int indexCount() {
        return indices.length;
    }

    public int vertexCount() {
        return positions.vertexCount();
    }

    public Cartesian3 position(int vertex) {
        return positions.vector(vertex);
    }

    /** Around all its positions, in their own coordinates. */
    public BoundingSphere boundingSphere() {
        BoundingSphere sphere = boundingSphere;
        if (sphere == null) {
            sphere = BoundingSphere.fromVertices(positions.doubles());
            boundingSphere = sphere;
        }
        return sphere;
    }

    /** This mesh with an attribute added or replaced. */
    public Geometry withAttribute(String name, GeometryAttribute attribute) {
        Map<String, GeometryAttribute> changed = new LinkedHashMap<>(attributes);
        changed.put(name, attribute);
        return new Geometry(primitiveType, changed, indices);
    }

    public Geometry withoutAttribute(String name) {
        Map<String, GeometryAttribute> changed = new LinkedHashMap<>(attributes);
        return changed.remove(name) == null ? this : new Geometry(primitiveType, changed, indices);
    }

    /** This mesh in the given format. Missing normals and tangents are worked out; texture coordinates cannot be. */
    @Override
    public Geometry createGeometry(VertexFormat format) {
        Geometry mesh = this;
        if (primitiveType == PrimitiveType.TRIANGLES) {
            if ((format.normal() || format.tangents()) && !has(NORMAL)) {
                mesh = GeometryPipeline.computeNormals(mesh);
            }
            if (format.tangents() && !(has(TANGENT) && has(BITANGENT))) {
                mesh = GeometryPipeline.computeTangents(mesh);
            }
        }
        mesh = format.normal() ? mesh : mesh.withoutAttribute(NORMAL);
        mesh = format.st() ? mesh : mesh.withoutAttribute(ST);
        return format.tangents() ? mesh : mesh.withoutAttribute(TANGENT).withoutAttribute(BITANGENT);
    }

    Geometry withIndices(int[] newIndices) {
        return new Geometry(primitiveType, attributes, newIndices);
    }

    /** A mesh of the given vertices of this one, in that order, joined anew. */
    Geometry select(int[] vertices, int[] newIndices) {
        Map<String, GeometryAttribute> selected = new LinkedHashMap<>();
        attributes.forEach((name, attribute) -> selected.put(name, attribute.select(vertices)));
        return new Geometry(primitiveType, selected, newIndices);
    }

    /** Twice the area of a triangle, as a vector from its front. */
    Cartesian3 faceArea(int triangle) {
        Cartesian3 corner = position(indices[3 * triangle]);
        return position(indices[3 * triangle + 1])
                .minus(corner)
                .cross(position(indices[3 * triangle + 2]).minus(corner));
    }

    /** The number of triangles, for steps that can work on nothing else. */
    int triangleCount() {
        if (primitiveType != PrimitiveType.TRIANGLES) {
            throw new IllegalArgumentException("This needs a geometry of TRIANGLES, not of " + primitiveType);
        }
        return indices.length / 3;
    }
}
