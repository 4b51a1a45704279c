package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian3;
import dev.orrery.render.geometry.Geometry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * A glTF 2.0 model in ordinary memory, in its resting pose. It is immutable, and any thread may read one. A {@link
 * ModelCollection} draws it.
 */
public final class Model {
    /** The most bytes of a model's file and of the files that it names, together. */
    static final int LARGEST_FILES = 64 << 20;

    /** Gives the buffers and images that a model names. The model's reader opens nothing itself. */
    @FunctionalInterface
    public interface Resources {
        /**
         * The content behind a URI, which is as the file has it: for a file from a stranger, check where it leads. It
         * is never a {@code data:} URI, since the reader decodes those itself.
         */
        byte[] read(String uri) throws IOException;
    }

    /** The parent is an earlier node, or -1. */
    record Node(@Nullable String name, int parent, Matrix4dc matrix) {}

    /** What one draw call draws, and the corners of the box around it. Several nodes may have the same. */
    record Mesh(Geometry geometry, ModelMaterial material, Vector3dc least, Vector3dc most) {}

    /** The node is -1 for a mesh in the model's own coordinates. */
    record Part(int node, Mesh mesh) {}

    /** Each part's matrix, and the sphere around all, in the body's axes: +x forward, +y to the left and +z up. */
    record Posture(List<Matrix4dc> matrices, BoundingSphere bounds) {}

    /** glTF has +Z forward and +Y up. */
    private static final Matrix4dc GLTF_TO_BODY = new Matrix4d(0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1);

    final List<Part> parts;
    final Posture resting;
    private final List<Node> nodes;
    private final long sizeInBytes;

    Model(List<Node> nodes, List<Part> parts, long sizeInBytes) {
        this.nodes = List.copyOf(nodes);
        this.parts = List.copyOf(parts);
        this.sizeInBytes = sizeInBytes;
        resting = posture(Map.of());
    }

    /**
     * Reads a {@code .gltf} or a {@code .glb} file.
     *
     * @throws IllegalArgumentException if it is broken, too large or of glTF 1.0, or needs an extension that is not known
     * @throws IOException if the resources throw it
     */
    public static Model read(byte[] file, Resources resources) throws IOException {
        try {
            return new GltfScene(new GltfFile(file, resources)).toModel();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** The sphere around its box, in metres, with +x forward, +y to the left and +z up. */
    public BoundingSphere boundingSphere() {
        return resting.bounds;
    }

    /** About how much memory it takes, on the heap and again on the GPU. */
    public long sizeInBytes() {
        return sizeInBytes;
    }

    /** With some nodes, by name, transformed further within their own coordinates. */
    Posture posture(Map<String, ? extends Matrix4dc> transformations) {
        List<Matrix4dc> toBody = new ArrayList<>();
        for (Node node : nodes) {
            Matrix4d matrix =
                    (node.parent < 0 ? GLTF_TO_BODY : toBody.get(node.parent)).mul(node.matrix, new Matrix4d());
            Matrix4dc further = node.name == null ? null : transformations.get(node.name);
            toBody.add(further == null ? matrix : matrix.mul(further));
        }
        List<Matrix4dc> matrices = new ArrayList<>();
        Vector3d least = new Vector3d(Double.POSITIVE_INFINITY);
        Vector3d most = new Vector3d(Double.NEGATIVE_INFINITY);
        for (Part part : parts) {
            Matrix4dc matrix = part.node < 0 ? GLTF_TO_BODY : toBody.get(part.node);
            Vector3d from = new Vector3d();
            Vector3d to = new Vector3d();
            matrix.transformAab(part.mesh.least, part.mesh.most, from, to);
            least.min(from);
            most.max(to);
            matrices.add(matrix);
        }
        double radius = least.distance(most) / 2;
        if (!Double.isFinite(radius)) {
            throw new IllegalArgumentException("the transformations of the model's nodes are not finite");
        }
        return new Posture(
                matrices, new BoundingSphere(Cartesian3.of(least.add(most).mul(0.5)), radius));
    }
}
