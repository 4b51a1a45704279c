package dev.orrery.render.internal.gl;

import static dev.orrery.render.ComponentDatatype.DOUBLE;
import static dev.orrery.render.ComponentDatatype.FLOAT;
import static dev.orrery.render.ComponentDatatype.UNSIGNED_BYTE;
import static dev.orrery.render.PrimitiveType.TRIANGLES;
import static dev.orrery.render.internal.gl.BufferUsage.STATIC_DRAW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.graphics.Color;
import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.Image;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.internal.gl.VertexArray.Layout;
import dev.orrery.render.testing.OpenGl;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(OpenGl.class)
class VertexArrayTest {
    private static final ShaderSource FLAT = ShaderSource.of("test/flat.vert", "test/flat.frag");
    private static final Map<String, Integer> LOCATIONS = Map.of("position", 0, "color", 1);
    private static final Values LEFT_HALF = Values.of(DOUBLE, 2, -1, -1, 0, -1, 0, 1, -1, 1);
    private static final Values ORANGE =
            Values.of(UNSIGNED_BYTE, 3, 255, 128, 0, 255, 128, 0, 255, 128, 0, 255, 128, 0);

    private final Context context = OpenGl.context();

    private record Values(ComponentDatatype datatype, int components, List<Double> numbers)
            implements VertexData.Attribute {
        static Values of(ComponentDatatype datatype, int components, double... numbers) {
            return new Values(
                    datatype, components, DoubleStream.of(numbers).boxed().toList());
        }

        @Override
        public boolean normalized() {
            return datatype == UNSIGNED_BYTE;
        }

        @Override
        public int length() {
            return numbers.size();
        }

        @Override
        public double get(int index) {
            return numbers.get(index);
        }
    }

    private record Quad(Map<String, Values> attributes) implements VertexData {
        @Override
        public int[] indices() {
            return new int[] {0, 1, 2, 0, 2, 3};
        }

        @Override
        public PrimitiveType primitiveType() {
            return TRIANGLES;
        }
    }

    @ParameterizedTest
    @EnumSource
    void geometryDrawsAlikeInEitherLayout(Layout layout) {
        try (VertexArray vertices = upload(Map.of("position", LEFT_HALF, "color", ORANGE, "st", LEFT_HALF), layout)) {
            Image picture = draw(vertices, 6, 1);

            assertThat(picture.argb(1, 2)).isEqualTo(0xFFFF8000);
            assertThat(picture.argb(2, 2)).isEqualTo(0xFF000000);
            assertThat(vertices.attributes().stream()
                            .map(VertexAttribute::buffer)
                            .distinct())
                    .hasSize(layout == Layout.INTERLEAVED ? 1 : 2);
        }
    }

    @Test
    void instancedAttributesAdvanceWithEachInstance() {
        Buffer corners = buffer(-1, -1, 0, -1, -1, 3);
        Buffer instances = buffer(1, 0, 0, 0, 0, 0, 0, 1, 1, 0);
        List<VertexAttribute> attributes = List.of(
                VertexAttribute.of(0, corners, 2, FLOAT),
                VertexAttribute.of(1, instances, 3, FLOAT).withLayout(0, 20).withInstanceDivisor(1),
                VertexAttribute.of(2, instances, 2, FLOAT).withLayout(12, 20).withInstanceDivisor(1));
        try (VertexArray vertices = new VertexArray(context, TRIANGLES, attributes, null)) {
            Image picture = draw(vertices, 3, 2);

            assertThat(picture.argb(0, 3)).isEqualTo(0xFFFF0000);
            assertThat(picture.argb(2, 3)).isEqualTo(0xFF0000FF);
            assertThatThrownBy(() -> draw(vertices, 3, 3)).isInstanceOf(IndexOutOfBoundsException.class);
        }
    }

    @Test
    void badAttributesAreRefused() {
        try (Buffer buffer = buffer(1, 2, 3, 4, 5, 6)) {
            VertexAttribute pairs = VertexAttribute.of(0, buffer, 2, FLOAT);
            VertexAttribute triples = VertexAttribute.of(1, buffer, 3, FLOAT);

            assertThatThrownBy(() -> VertexAttribute.of(0, null, 2, FLOAT)).hasMessageContaining("no buffer");
            assertThatThrownBy(() -> VertexAttribute.of(0, buffer, 5, FLOAT)).hasMessageContaining("1 to 4");
            assertThatThrownBy(() -> pairs.withLayout(0, 256)).hasMessageContaining("stride");
            assertThatThrownBy(() -> new VertexArray(context, TRIANGLES, List.of(pairs, pairs), null))
                    .hasMessageContaining("used twice");
            assertThatThrownBy(() -> new VertexArray(context, TRIANGLES, List.of(pairs, triples), null))
                    .hasMessageContaining("it has 2 vertices, and the others have 3");
        }
    }

    @Test
    void badGeometryIsRefusedAndLeavesNothingOpen() {
        Values three = Values.of(FLOAT, 2, 0, 0, 1, 0, 0, 1);

        assertThatThrownBy(() -> upload(Map.of("position", three, "color", ORANGE), Layout.SEPARATE))
                .hasMessage("attribute color has 4 vertices, and position has 3");
        assertThatThrownBy(() -> upload(Map.of("position", three), Layout.SEPARATE))
                .hasMessage("index 3 is not one of 3 vertices");
    }

    @Test
    void useAfterCloseIsAnError() {
        VertexArray vertices = upload(Map.of("position", LEFT_HALF), Layout.SEPARATE);
        vertices.close();
        vertices.close();

        assertThatThrownBy(() -> draw(vertices, 6, 1)).hasMessage("this VertexArray is closed");
        assertThatThrownBy(() -> vertices.indexBuffer().set(new int[3])).hasMessage("this Buffer is closed");
    }

    private VertexArray upload(Map<String, Values> attributes, Layout layout) {
        return VertexArray.fromGeometry(context, new Quad(attributes), LOCATIONS, layout, STATIC_DRAW);
    }

    private Buffer buffer(float... values) {
        return new Buffer(context, STATIC_DRAW).set(values);
    }

    private Image draw(VertexArray vertices, int count, int instances) {
        try (Framebuffer target = new Framebuffer(context, 4, 4, 1);
                ShaderProgram program = new ShaderProgram(context, FLAT)) {
            target.clear(Color.BLACK);
            context.draw(program, RenderState.OPAQUE, vertices, 0, count, instances);
            return target.read();
        }
    }
}
