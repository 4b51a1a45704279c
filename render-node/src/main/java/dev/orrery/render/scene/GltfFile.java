package dev.orrery.render.scene;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.javagl.jgltf.impl.v2.BufferView;
import de.javagl.jgltf.impl.v2.GlTF;
import de.javagl.jgltf.model.Optionals;
import de.javagl.jgltf.model.io.RawGltfData;
import de.javagl.jgltf.model.io.RawGltfDataReader;
import dev.orrery.render.internal.DataUris;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A glTF file as JglTF parses it, with its buffers, and a count of what it has been decoded to. JglTF's own models are
 * not built, since they allocate whatever the file asks for and read every image, used or not.
 */
final class GltfFile {
    static final long LARGEST_DECODED = 256 << 20;

    private static final int GLB_MAGIC = 0x46546C67;
    private static final int GLB_HEADER_BYTES = 12;
    private static final String OLD_VERSION = "it is glTF 1.0; convert it to glTF 2.0, for instance with gltf-pipeline";

    /** Those that are read, and those that only refine the light and so may be passed over. */
    private static final Pattern TOLERATED_EXTENSIONS =
            Pattern.compile("KHR_(materials_.*|texture_transform|mesh_quantization|lights_punctual)");

    /** It fills the fields, since the setters refuse what exporters often write, such as a rotation of 1.0000001. */
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(64)
                            .maxTokenCount(2_000_000)
                            .maxStringLength(Model.LARGEST_FILES)
                            .build())
                    .build())
            .setVisibility(PropertyAccessor.ALL, JsonAutoDetect.Visibility.NONE)
            .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    final GlTF gltf;
    private final Model.Resources resources;
    private final @Nullable ByteBuffer binaryChunk;
    private final Map<Integer, ByteBuffer> buffers = new HashMap<>();
    private long fileBytes;
    private long decodedBytes;

    GltfFile(byte[] file, Model.Resources resources) {
        this.resources = resources;
        countFile(file.length);
        try {
            RawGltfData raw = RawGltfDataReader.read(new ByteArrayInputStream(file, 0, checkedLength(file)));
            binaryChunk = raw.getBinaryData();
            JsonNode root = JSON.readTree(bytesOf(raw.getJsonData()));
            String version = root.at("/asset/version").asText();
            require(!version.startsWith("1") && !root.path("nodes").isObject(), OLD_VERSION);
            require(version.startsWith("2"), "it is not glTF 2.0: its asset.version is missing or unknown");
            gltf = JSON.treeToValue(root, GlTF.class);
        } catch (JacksonException e) {
            throw new IllegalArgumentException("it is not valid glTF: " + describe(e), e);
        } catch (IOException e) {
            throw new IllegalArgumentException("it is not a valid GLB file: " + e.getMessage(), e);
        }
        for (String extension : Optionals.of(gltf.getExtensionsRequired())) {
            require(
                    TOLERATED_EXTENSIONS.matcher(String.valueOf(extension)).matches(),
                    "it needs the extension " + extension + ", which is not supported; export it without");
        }
    }

    static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }

    /** Reads one of the file's lists, and puts its name and the index before the message of whatever goes wrong. */
    static <T, R> R read(String name, @Nullable List<T> list, @Nullable Integer index, Function<T, R> reader) {
        T item = list == null || index == null || index < 0 || index >= list.size() ? null : list.get(index);
        if (item == null) {
            throw new IllegalArgumentException("there is no " + name + "[" + index + "]");
        }
        try {
            return reader.apply(item);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + "[" + index + "]: " + e.getMessage(), e);
        } catch (IndexOutOfBoundsException | NullPointerException e) {
            // The parsed classes leave out whatever the file does, required or not.
            throw new IllegalArgumentException(name + "[" + index + "] lacks a value, or has one out of range", e);
        }
    }

    /** An extension's or any other free-form value, for reading without casts. */
    static JsonNode tree(@Nullable Object value) {
        return JSON.valueToTree(value == null ? Map.of() : value);
    }

    static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }

    /** Counts memory that is about to be taken. */
    void charge(long bytes) {
        decodedBytes += bytes;
        require(decodedBytes <= LARGEST_DECODED, "the model takes more than the limit of 256 MiB once decoded");
    }

    long decodedBytes() {
        return decodedBytes;
    }

    ByteBuffer bufferView(@Nullable Integer index) {
        return read("bufferViews", gltf.getBufferViews(), index, this::slice);
    }

    byte[] resource(String uri) {
        if (DataUris.isData(uri)) {
            return DataUris.content(uri);
        }
        try {
            byte[] content = resources.read(uri);
            countFile(content.length);
            return content;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ByteBuffer slice(BufferView view) {
        ByteBuffer buffer = buffers.computeIfAbsent(
                view.getBuffer(),
                index -> read(
                        "buffers",
                        gltf.getBuffers(),
                        index,
                        each -> each.getUri() == null
                                ? Objects.requireNonNull(binaryChunk)
                                : ByteBuffer.wrap(resource(each.getUri()))));
        int offset = Optionals.of(view.getByteOffset(), 0);
        require((long) offset + view.getByteLength() <= buffer.capacity(), "it reaches past the end of its buffer");
        return buffer.slice(offset, view.getByteLength()).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void countFile(int bytes) {
        fileBytes += bytes;
        require(fileBytes <= Model.LARGEST_FILES, "the model's files are larger than the limit of 64 MiB");
    }

    /** How much of a file to parse. JglTF trusts the lengths of a GLB's chunks, and a negative one makes it loop. */
    private static int checkedLength(byte[] file) {
        ByteBuffer words = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        if (file.length < GLB_HEADER_BYTES || words.getInt(0) != GLB_MAGIC) {
            return file.length;
        }
        require(words.getInt(4) != 1, OLD_VERSION);
        int length = words.getInt(8);
        require(length > GLB_HEADER_BYTES && length <= file.length, "the GLB file is cut short");
        for (long chunk = GLB_HEADER_BYTES, count = 0; chunk < length; count++) {
            require(chunk + 8 <= length && count < 64, "the GLB file's chunks are broken");
            int size = words.getInt((int) chunk);
            require(size > 0 || (size == 0 && count > 0), "the GLB file's chunks are broken");
            chunk += 8L + size;
            require(chunk <= length, "the GLB file is cut short");
        }
        return length;
    }

    private static String describe(JacksonException problem) {
        if (problem instanceof JsonMappingException mismatch) {
            return mismatch.getPath().stream()
                            .map(step -> step.getFieldName() == null
                                    ? "[" + step.getIndex() + "]"
                                    : "." + step.getFieldName())
                            .collect(Collectors.joining())
                            .replaceFirst("^\\.", "")
                    + " has the wrong type";
        }
        return problem.getLocation() == null || problem.getLocation().getLineNr() < 1
                ? "its JSON is too deep or too long"
                : "its JSON is broken at line " + problem.getLocation().getLineNr();
    }
}
