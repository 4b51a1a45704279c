package dev.orrery.render.scene;

import dev.orrery.render.ComponentDatatype;
import dev.orrery.render.PrimitiveType;
import dev.orrery.render.geometry.Geometry;
import dev.orrery.render.geometry.GeometryAttribute;
import dev.orrery.render.internal.gl.VertexData;
import java.util.LinkedHashMap;
import java.util.Map;

/** A geometry as a vertex array reads it. */
record GeometryData(Geometry geometry) implements VertexData {
    @Override
    public Map<String, Attribute> attributes() {
        Map<String, Attribute> attributes = new LinkedHashMap<>();
        geometry.attributes().forEach((name, values) -> attributes.put(name, new Column(values)));
        return attributes;
    }

    @Override
    public int[] indices() {
        return geometry.indices();
    }

    @Override
    public PrimitiveType primitiveType() {
        return geometry.primitiveType();
    }

    private record Column(GeometryAttribute values) implements Attribute {
        @Override
        public ComponentDatatype datatype() {
            return values.datatype();
        }

        @Override
        public int components() {
            return values.components();
        }

        @Override
        public boolean normalized() {
            return values.normalized();
        }

        @Override
        public int length() {
            return values.length();
        }

        @Override
        public double get(int index) {
            return values.get(index);
        }
    }
}
