package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

import dev.orrery.graphics.Color;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.joml.Matrix3dc;
import org.joml.Matrix4dc;
import org.joml.Vector3dc;
import org.lwjgl.opengl.GL33C;

/**
 * A linked vertex and fragment shader. Uniforms keep their values between draws, and doubles are narrowed to floats.
 * Setting a uniform that the program lacks does nothing, since compilers drop those that are not used.
 */
public final class ShaderProgram extends GlObject {
    private final Map<String, Integer> locations = new HashMap<>();
    private final Map<String, Texture> textures = new LinkedHashMap<>();

    /** @throws IllegalArgumentException with the driver's log, if the source does not compile or link */
    public ShaderProgram(Context context, ShaderSource source) {
        super(context, GL33C::glCreateProgram);
        try {
            attach(GL_VERTEX_SHADER, source.with("VERTEX_STAGE"), source.vertexFile());
            attach(GL_FRAGMENT_SHADER, source, source.fragmentFile());
            glLinkProgram(name());
            if (glGetProgrami(name(), GL_LINK_STATUS) == GL_FALSE) {
                throw new IllegalArgumentException("cannot link " + source + ": " + glGetProgramInfoLog(name()));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Sets an {@code int} or a {@code bool}. */
    public ShaderProgram setInt(String uniform, int value) {
        glUniform1i(locate(uniform), value);
        return this;
    }

    public ShaderProgram setInts(String uniform, int[] values) {
        glUniform1iv(locate(uniform), values);
        return this;
    }

    public ShaderProgram set(String uniform, double value) {
        glUniform1f(locate(uniform), (float) value);
        return this;
    }

    public ShaderProgram set(String uniform, double x, double y) {
        glUniform2f(locate(uniform), (float) x, (float) y);
        return this;
    }

    public ShaderProgram set(String uniform, double x, double y, double z) {
        glUniform3f(locate(uniform), (float) x, (float) y, (float) z);
        return this;
    }

    public ShaderProgram set(String uniform, double x, double y, double z, double w) {
        glUniform4f(locate(uniform), (float) x, (float) y, (float) z, (float) w);
        return this;
    }

    public ShaderProgram set(String uniform, Vector3dc value) {
        return set(uniform, value.x(), value.y(), value.z());
    }

    public ShaderProgram set(String uniform, Color value) {
        return set(uniform, value.red(), value.green(), value.blue(), value.alpha());
    }

    public ShaderProgram set(String uniform, Matrix3dc value) {
        glUniformMatrix3fv(locate(uniform), false, value.get(new float[9]));
        return this;
    }

    public ShaderProgram set(String uniform, Matrix4dc value) {
        glUniformMatrix4fv(locate(uniform), false, value.get(new float[16]));
        return this;
    }

    /** Sets a sampler for the next draw only, so that a program never holds on to a texture. */
    public ShaderProgram set(String uniform, Texture texture) {
        textures.put(uniform, texture);
        return this;
    }

    void use() {
        glUseProgram(name());
    }

    void bindTextures() {
        try {
            int unit = 0;
            for (Map.Entry<String, Texture> entry : textures.entrySet()) {
                glActiveTexture(GL_TEXTURE0 + unit);
                entry.getValue().bind();
                setInt(entry.getKey(), unit++);
            }
        } finally {
            textures.clear();
        }
    }

    @Override
    void delete(int glName) {
        glDeleteProgram(glName);
    }

    private int locate(String uniform) {
        use();
        return locations.computeIfAbsent(uniform, key -> glGetUniformLocation(name(), key));
    }

    private void attach(int stage, ShaderSource source, String file) {
        String text = source.expand(file);
        int shader = glCreateShader(stage);
        try {
            glShaderSource(shader, text);
            glCompileShader(shader);
            if (glGetShaderi(shader, GL_COMPILE_STATUS) == GL_FALSE) {
                throw new IllegalArgumentException("cannot compile " + file + ": " + glGetShaderInfoLog(shader));
            }
            glAttachShader(name(), shader);
        } finally {
            glDeleteShader(shader); // an attached shader lives as long as its program
        }
    }
}
