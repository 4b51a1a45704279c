package dev.orrery.render.internal.gl;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names the GLSL of a program. Files are resources below {@code dev/orrery/render/shaders/}, have no {@code #version}
 * line, and may say {@code #include "file"}, which takes effect once, whatever {@code #if} stands around it.
 * The vertex shader has {@code VERTEX_STAGE} defined.
 *
 * @param defines each is put after {@code #define} in both stages, such as {@code "FLAT"} or {@code "LIGHTS 2"}
 */
public record ShaderSource(String vertexFile, String fragmentFile, List<String> defines) {
    private static final String FOLDER = "/dev/orrery/render/shaders/";
    private static final Pattern INCLUDE = Pattern.compile("\\s*#include \"([^\"]+)\"\\s*");

    public ShaderSource {
        defines = List.copyOf(defines);
    }

    public static ShaderSource of(String vertexFile, String fragmentFile, String... defines) {
        return new ShaderSource(vertexFile, fragmentFile, List.of(defines));
    }

    public ShaderSource with(String define) {
        List<String> more = new ArrayList<>(defines);
        more.add(define);
        return new ShaderSource(vertexFile, fragmentFile, more);
    }

    /** The whole text of one stage. */
    String expand(String file) {
        StringBuilder text = new StringBuilder("#version 330 core\n");
        defines.forEach(define -> text.append("#define ").append(define).append('\n'));
        append(file, new HashSet<>(), text);
        return text.toString();
    }

    private static void append(String file, Set<String> seen, StringBuilder text) {
        if (!seen.add(file)) {
            return;
        }
        for (String line : read(file).lines().toList()) {
            Matcher include = INCLUDE.matcher(line);
            if (include.matches()) {
                append(include.group(1), seen, text);
            } else {
                text.append(line).append('\n');
            }
        }
    }

    private static String read(String file) {
        try (InputStream input = ShaderSource.class.getResourceAsStream(FOLDER + file)) {
            if (input == null) {
                throw new IllegalArgumentException("there is no shader " + FOLDER + file + " on the class path");
            }
            return new String(input.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
