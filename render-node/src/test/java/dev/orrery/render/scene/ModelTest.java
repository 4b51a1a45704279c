package dev.orrery.render.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.geo.Cartesian3;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryAttribute;
import dev.orrery.render.testing.Gltf;
import dev.orrery.render.testing.Pixels;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelTest {
    private static final String PRIMITIVE = "/meshes/0/primitives/0";

    static Model read(byte[] file) {
        try {
            return Model.read(file, uri -> {
                throw new IOException("no " + uri);
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void nodesPlaceTheirChildrenAndZBecomesForward() {
        Model model = read(new Gltf().set("", """
                        'scene': 1, 'scenes': [{'nodes': [1]}, {'nodes': [0]}], 'nodes': [
                          {'children': [1], 'translation': [1, 2, 3], 'scale': [2, 2, 2]},
                          {'mesh': 0, 'children': [], 'rotation': [0, 1.0000001, 0, 0]}]""").glb());

        assertThat(model.boundingSphere().center().distanceTo(new Cartesian3(3 - 30, 1, 2)))
                .isLessThan(1e-6);
        assertThat(model.boundingSphere().radius()).isCloseTo(Math.hypot(20, 30), within(1e-6));
    }

    @Test
    void embeddedBufferNeedsNoResources() {
        Gltf file = new Gltf();

        assertThat(read(file.text(Gltf.dataUri(file.buffer()))).boundingSphere())
                .isEqualTo(read(file.glb()).boundingSphere());
    }

    @Test
    void missingNormalsAreFlatAndAgreeAfterRepair() {
        Gltf file = new Gltf()
                .floats("VEC3", 5, 0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0, 2)
                // The second triangle runs the wrong way round, and the last is a line.
                .bytes("SCALAR", 12, 0, 1, 2, 2, 3, 1, 1, 4, 3, 0, 1, 4)
                .set("", "'materials': [{}]")
                .set(PRIMITIVE, "'attributes': {'POSITION': 1}, 'indices': 2");

        GeometryAttribute normals = meshOf(file).attribute(Geometry.NORMAL);

        assertThat(IntStream.range(0, normals.vertexCount())
                        .mapToDouble(i -> normals.vector(i).y()))
                .hasSize(9)
                .containsOnly(1.0);
    }

    @Test
    void interleavedNormalizedAndSparseAccessorsAreRead() {
        Gltf file = new Gltf()
                .bytes("VEC3", 3, 9, 0, 0, 0, 9, 255, 0, 0, 9, 0, 0, 0)
                .bytes("SCALAR", 1, 2)
                .bytes("VEC3", 1, 0, 51, 0)
                .set("/bufferViews/1", "'byteStride': 4")
                .set("/accessors/1", """
                        'byteOffset': 1, 'normalized': true, 'sparse':
                        {'count': 1, 'indices': {'bufferView': 2, 'componentType': 5121}, 'values': {'bufferView': 3}}""")
                .set(PRIMITIVE, "'attributes': {'POSITION': 1}");

        assertThat(IntStream.range(0, 3).mapToObj(meshOf(file)::position))
                .containsExactly(Cartesian3.ZERO, new Cartesian3(1, 0, 0), new Cartesian3(0, 0.2, 0));
    }

    @Test
    void primitivesThatShareTheirVerticesKeepOnlyThoseTheyUse() {
        String primitive = "{'attributes': {'POSITION': 0}, 'indices': 1, 'mode': 1}";
        Model model = read(new Gltf()
                .bytes("SCALAR", 2, 200, 7)
                .set("/accessors/0", "'bufferView': null, 'count': 100000")
                .set("/meshes/0", "'primitives': [" + String.join(",", Collections.nCopies(500, primitive)) + "]")
                .glb());

        assertThat(model.parts)
                .hasSize(500)
                .allMatch(part -> part.mesh().geometry().vertexCount() == 2);
        assertThat(model.sizeInBytes()).isLessThan(1 << 20);
    }

    @Test
    void morphWeightsAndJointsShapeTheRestingMesh() {
        Gltf file = new Gltf()
                .floats("VEC3", 3, 0, 0, 0, 0, 8, 0, 0, 0, 0)
                .bytes("VEC4", 3, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0)
                .floats("VEC4", 3, 1, 0, 0, 0, 0.5f, 0.5f, 0, 0, 1, 0, 0, 0)
                .set("", """
                        'skins': [{'joints': [1, 2]}], 'scenes': [{'nodes': [0, 1]}], 'nodes': [
                          {'mesh': 0, 'skin': 0, 'weights': [0.5], 'translation': [99, 0, 0]},
                          {'children': [2]}, {'translation': [0, 0, 10]}]""")
                .set(
                        PRIMITIVE,
                        "'attributes': {'POSITION': 0, 'JOINTS_0': 2, 'WEIGHTS_0': 3}, 'targets': [{'POSITION': 1}]");

        assertThat(meshOf(file).position(1)).isEqualTo(new Cartesian3(0, 4, 35));
        assertThat(read(file.glb()).boundingSphere().center().y()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, POINTS, 3", "2, LINES, 6", "3, LINES, 4", "5, TRIANGLES, 3", "6, TRIANGLES, 3"})
    void everyModeIsJoined(int mode, PrimitiveType type, int indices) {
        Geometry mesh = meshOf(new Gltf().set(PRIMITIVE, "'mode': " + mode));

        assertThat(mesh.primitiveType()).isEqualTo(type);
        assertThat(mesh.indexCount()).isEqualTo(indices);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""             | 'asset': {'version': '1.0'}                          | it is glTF 1.0; convert
            ""             | 'asset': {}                                          | asset.version
            ""             | 'extensionsRequired': ['KHR_draco_mesh_compression'] | needs the extension KHR_draco
            ""             | 'scenes': [{}]                                       | nothing to draw
            /nodes/0       | 'children': [0]                                      | nodes[0]: it has two parents
            /nodes/0       | 'mesh': 7                                            | there is no meshes[7]
            /nodes/0       | 'matrix': [1]                                        | nodes[0] lacks a value
            /nodes/0       | 'mesh': 'first'                                      | nodes[0].mesh has the wrong type
            /nodes/0       | 'scale': [1e39, 1, 1]                                | not finite
            /accessors/0   | 'count': 4                                           | accessors[0]: it reaches past the end
            /accessors/0   | 'count': 2000000000, 'bufferView': null              | limit of 256 MiB
            /bufferViews/0 | 'byteLength': 2147483647                             | bufferViews[0]: it reaches past the end
            """)
    void brokenFileIsRefusedWithItsPlace(String pointer, String members, String message) {
        assertThatThrownBy(() -> read(new Gltf().set(pointer, members).glb()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void smallFileCannotAskForEndlessWork() {
        String nodes = String.join(",", Collections.nCopies(5000, "{'mesh': 0}"));
        assertThatThrownBy(() -> read(new Gltf()
                        .set("", "'scenes': [], 'nodes': [" + nodes + "]")
                        .glb()))
                .hasMessageContaining("4,096 parts");

        byte[] looping = new Gltf().glb();
        ByteBuffer.wrap(looping).order(ByteOrder.LITTLE_ENDIAN).putInt(12, -8);
        assertThatThrownBy(() -> read(looping)).hasMessageContaining("chunks are broken");

        Gltf wide = new Gltf()
                .set("", "'textures': [{'source': 0}], 'images': [{'uri': 'wide.png'}]")
                .set("/materials/0", "'emissiveTexture': {'index': 0}");
        assertThatThrownBy(() -> Model.read(wide.glb(), uri -> Pixels.png(4097, 1, 0)))
                .hasMessageContaining("images[0]", "limit is 4096");
    }

    @Test
    void damagedFileIsReadOrRefusedButNeverCrashes() {
        byte[] whole = new Gltf()
                .bytes("SCALAR", 3, 0, 1, 2)
                .set(PRIMITIVE, "'indices': 1, 'material': null")
                .glb();
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            byte[] damaged = Arrays.copyOf(whole, i % 10 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            damaged[random.nextInt(damaged.length)] = (byte) (i % 2 == 0 ? random.nextInt() : '0' + random.nextInt(10));
            try {
                assertThat(read(damaged).boundingSphere().radius()).isFinite();
            } catch (IllegalArgumentException e) {
                assertThat(e.getMessage()).doesNotContain("java.", "Exception");
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 2999);
    }

    private static Geometry meshOf(Gltf file) {
        return read(file.glb()).parts.get(0).mesh().geometry();
    }
}
