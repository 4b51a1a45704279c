package dev.orrery.render.scene;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/** Lines as longitude and latitude in degrees, packed in pairs. Together the coasts enclose all land. */
record CountryOutlines(List<double[]> coasts, List<double[]> borders) {
    /** Reads the bundled TopoJSON, where an arc that two countries share is a border, and any other is a coast. */
    static CountryOutlines read(InputStream topoJson) throws IOException {
        List<double[]> arcs = new ArrayList<>();
        double[] scale = {1, 1};
        double[] translation = {0, 0};
        BitSet coastal = new BitSet();
        try (JsonParser parser = new JsonFactory().createParser(topoJson)) {
            for (String name = parser.nextFieldName(); parser.hasCurrentToken(); name = parser.nextFieldName()) {
                if ("arcs".equals(name)) {
                    String path = parser.getParsingContext().pathAsPointer().toString();
                    parser.nextToken();
                    if (path.startsWith("/objects/countries/")) {
                        DoubleStream.of(numbers(parser)).forEach(arc -> coastal.flip(arc < 0 ? ~(int) arc : (int) arc));
                    } else if (path.equals("/arcs")) {
                        while (parser.nextToken() == JsonToken.START_ARRAY) {
                            arcs.add(numbers(parser));
                        }
                    }
                } else if ("scale".equals(name) && parser.nextToken() == JsonToken.START_ARRAY) {
                    scale = numbers(parser);
                } else if ("translate".equals(name) && parser.nextToken() == JsonToken.START_ARRAY) {
                    translation = numbers(parser);
                }
            }
        }
        CountryOutlines outlines = new CountryOutlines(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < arcs.size(); i++) {
            (coastal.get(i) ? outlines.coasts : outlines.borders).add(decode(arcs.get(i), scale, translation));
        }
        return outlines;
    }

    /** An arc's first point is absolute, and each later one a step from the last. */
    private static double[] decode(double[] steps, double[] scale, double[] translation) {
        double[] sum = new double[2];
        double[] degrees = new double[steps.length];
        for (int i = 0; i < steps.length; i++) {
            sum[i % 2] += steps[i];
            degrees[i] = sum[i % 2] * scale[i % 2] + translation[i % 2];
        }
        return degrees;
    }

    /** All the numbers, however deeply nested, of the array that has just begun. */
    private static double[] numbers(JsonParser parser) throws IOException {
        DoubleStream.Builder numbers = DoubleStream.builder();
        for (int depth = 1; depth > 0; ) {
            switch (parser.nextToken()) {
                case START_ARRAY -> depth++;
                case END_ARRAY -> depth--;
                default -> numbers.add(parser.getDoubleValue());
            }
        }
        return numbers.build().toArray();
    }
}
