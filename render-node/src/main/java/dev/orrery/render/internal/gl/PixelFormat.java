package dev.orrery.render.internal.gl;

import org.lwjgl.opengl.GL33C;

/** What one texel holds. */
public enum PixelFormat {
    RGBA8(GL33C.GL_RGBA8, GL33C.GL_RGBA, GL33C.GL_UNSIGNED_BYTE, 4),
    /** Read through an {@code isampler}. */
    R32I(GL33C.GL_R32I, GL33C.GL_RED_INTEGER, GL33C.GL_INT, 4),
    RGBA32F(GL33C.GL_RGBA32F, GL33C.GL_RGBA, GL33C.GL_FLOAT, 16),
    /** Read through a {@code sampler2DShadow}, which gives 1 where the depth asked about is as near or nearer. */
    DEPTH32F(GL33C.GL_DEPTH_COMPONENT32F, GL33C.GL_DEPTH_COMPONENT, GL33C.GL_FLOAT, 4);

    final int internalFormat;
    final int format;
    final int type;
    final int sizeInBytes;

    PixelFormat(int internalFormat, int format, int type, int sizeInBytes) {
        this.internalFormat = internalFormat;
        this.format = format;
        this.type = type;
        this.sizeInBytes = sizeInBytes;
    }
}
