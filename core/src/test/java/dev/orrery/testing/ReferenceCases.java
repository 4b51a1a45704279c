package dev.orrery.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Reads the generated reference cases, which are JSON Lines files among the test resources. */
public final class ReferenceCases {
    private static final ObjectMapper JSON = new ObjectMapper();

    private ReferenceCases() {}

    public static List<JsonNode> read(String name) {
        try (InputStream lines = ReferenceCases.class.getResourceAsStream("/reference/" + name + ".jsonl")) {
            return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Cartesian3 cartesian(JsonNode array) {
        return new Cartesian3(
                array.get(0).asDouble(), array.get(1).asDouble(), array.get(2).asDouble());
    }

    public static Quaternion quaternion(JsonNode array) {
        return new Quaternion(
                array.get(0).asDouble(),
                array.get(1).asDouble(),
                array.get(2).asDouble(),
                array.get(3).asDouble());
    }
}
