package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.lwjgl.opengl.GL33C;

/** Bytes on the GPU: vertices, indices, or the texels of a buffer texture. Data is copied, never kept. */
public final class Buffer extends GlObject {
    /** The one binding point that no vertex array remembers. */
    private static final int TARGET = GL_COPY_WRITE_BUFFER;

    private final BufferUsage usage;
    private long sizeInBytes;

    /** An empty buffer. */
    public Buffer(Context context, BufferUsage usage) {
        super(context, GL33C::glGenBuffers);
        this.usage = usage;
        bind();
    }

    public long sizeInBytes() {
        return sizeInBytes;
    }

    /** Replaces the contents, and the size, with what remains in a direct buffer. */
    public Buffer set(ByteBuffer data) {
        requireDirect(data);
        bind();
        glBufferData(TARGET, data, usage.code);
        sizeInBytes = data.remaining();
        return this;
    }

    public Buffer set(float[] data) {
        bind();
        glBufferData(TARGET, data, usage.code);
        sizeInBytes = (long) Float.BYTES * data.length;
        return this;
    }

    public Buffer set(int[] data) {
        bind();
        glBufferData(TARGET, data, usage.code);
        sizeInBytes = (long) Integer.BYTES * data.length;
        return this;
    }

    /** Overwrites a part with what remains in a direct buffer. */
    public void write(long offsetInBytes, ByteBuffer data) {
        requireDirect(data);
        Objects.checkFromIndexSize(offsetInBytes, data.remaining(), sizeInBytes);
        bind();
        glBufferSubData(TARGET, offsetInBytes, data);
    }

    public void write(long offsetInBytes, float[] data) {
        Objects.checkFromIndexSize(offsetInBytes, (long) Float.BYTES * data.length, sizeInBytes);
        bind();
        glBufferSubData(TARGET, offsetInBytes, data);
    }

    @Override
    void delete(int glName) {
        glDeleteBuffers(glName);
    }

    private void bind() {
        glBindBuffer(TARGET, name());
    }

    static void requireDirect(ByteBuffer data) {
        if (!data.isDirect()) {
            throw new IllegalArgumentException("OpenGL can read only a direct ByteBuffer");
        }
    }
}
