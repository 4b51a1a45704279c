package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

import dev.orrery.render.Image;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengl.GL33C;
import org.lwjgl.system.MemoryUtil;

/** Texels that a shader reads: a two-dimensional image, or a view of a buffer. */
public final class Texture extends GlObject {
    private final int width;
    private final int height;
    private final PixelFormat format;
    private final boolean mipmapped;
    private final @Nullable Buffer buffer;
    private boolean mipmapsStale;

    /** A two-dimensional texture whose contents are undefined until they are written. */
    public Texture(Context context, int width, int height, PixelFormat format, Sampler sampler) {
        super(context, () -> {
            checkSize(context, width, height);
            return glGenTextures();
        });
        this.width = width;
        this.height = height;
        this.format = format;
        this.mipmapped = sampler.filter() == Sampler.Filter.MIPMAPPED;
        this.buffer = null;
        bind();
        glTexImage2D(
                GL_TEXTURE_2D, 0, format.internalFormat, width, height, 0, format.format, format.type, MemoryUtil.NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, sampler.filter().minification);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, sampler.filter().magnification);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, sampler.wrapS().code);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, sampler.wrapT().code);
        if (format == PixelFormat.DEPTH32F) {
            glTexParameteri(GL_TEXTURE_2D, GL33C.GL_TEXTURE_COMPARE_MODE, GL33C.GL_COMPARE_REF_TO_TEXTURE);
            glTexParameteri(GL_TEXTURE_2D, GL33C.GL_TEXTURE_COMPARE_FUNC, GL33C.GL_GEQUAL);
        }
    }

    private Texture(Buffer buffer, PixelFormat format) {
        super(buffer.context, GL33C::glGenTextures);
        this.width = 0;
        this.height = 0;
        this.format = format;
        this.mipmapped = false;
        this.buffer = buffer;
    }

    /** An image with its bottom left corner at texture coordinates (0, 0), and straight alpha. */
    public static Texture of(Context context, Image image, Sampler sampler) {
        Texture texture = new Texture(context, image.width(), image.height(), PixelFormat.RGBA8, sampler);
        texture.write(0, 0, image);
        return texture;
    }

    /** A {@code samplerBuffer} that shows whatever the buffer holds. It closes the buffer with itself. */
    public static Texture ofBuffer(Buffer buffer, PixelFormat format) {
        return new Texture(buffer, format);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    PixelFormat format() {
        return format;
    }

    /** Overwrites a rectangle with the rows in a direct buffer, from the bottom up. */
    public void write(int x, int y, int columns, int rows, ByteBuffer texels) {
        Buffer.requireDirect(texels);
        Objects.checkFromIndexSize(x, columns, width);
        Objects.checkFromIndexSize(y, rows, height);
        Objects.checkFromIndexSize(0, (long) columns * rows * format.sizeInBytes, texels.remaining());
        mipmapsStale = false;
        bind();
        glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, columns, rows, format.format, format.type, texels);
        mipmapsStale = mipmapped;
    }

    /** Overwrites a rectangle of an {@code RGBA8} texture, whose bottom left corner is given. */
    public void write(int x, int y, Image image) {
        if (format != PixelFormat.RGBA8) {
            throw new IllegalArgumentException("an image needs an RGBA8 texture, not " + format);
        }
        ByteBuffer texels = MemoryUtil.memAlloc(Integer.BYTES * image.width() * image.height());
        try {
            Texels.write(image, texels);
            write(x, y, image.width(), image.height(), texels);
        } finally {
            MemoryUtil.memFree(texels);
        }
    }

    /** Sets every texel to zero. */
    public void clear() {
        ByteBuffer zeros = MemoryUtil.memCalloc(width * height, format.sizeInBytes);
        try {
            write(0, 0, width, height, zeros);
        } finally {
            MemoryUtil.memFree(zeros);
        }
    }

    /** Binds to the active texture unit. */
    void bind() {
        if (buffer == null) {
            glBindTexture(GL_TEXTURE_2D, name());
            if (mipmapsStale) {
                glGenerateMipmap(GL_TEXTURE_2D);
                mipmapsStale = false;
            }
        } else {
            glBindTexture(GL_TEXTURE_BUFFER, name());
            // Some drivers keep the old storage of a refilled buffer until it is attached again.
            glTexBuffer(GL_TEXTURE_BUFFER, format.internalFormat, buffer.name());
        }
    }

    @Override
    void delete(int glName) {
        glDeleteTextures(glName);
        if (buffer != null) {
            buffer.close();
        }
    }

    static void checkSize(Context context, int width, int height) {
        int maximum = context.maximumTextureSize();
        if (width < 1 || height < 1 || width > maximum || height > maximum) {
            throw new IllegalArgumentException("a size of %dx%d is not possible: each side must be from 1 to %d pixels"
                    .formatted(width, height, maximum));
        }
    }
}
