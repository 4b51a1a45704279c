package dev.orrery.render.internal.gl;

import org.lwjgl.opengl.GL33C;

/** How a texture is read between its texels and beyond its edges. */
public record Sampler(Filter filter, Wrap wrapS, Wrap wrapT) {
    public static final Sampler NEAREST = new Sampler(Filter.NEAREST, Wrap.CLAMP, Wrap.CLAMP);
    public static final Sampler LINEAR = new Sampler(Filter.LINEAR, Wrap.CLAMP, Wrap.CLAMP);
    public static final Sampler MIPMAPPED = new Sampler(Filter.MIPMAPPED, Wrap.CLAMP, Wrap.CLAMP);
    public static final Sampler REPEATING = new Sampler(Filter.MIPMAPPED, Wrap.REPEAT, Wrap.REPEAT);

    public enum Filter {
        NEAREST(GL33C.GL_NEAREST, GL33C.GL_NEAREST),
        LINEAR(GL33C.GL_LINEAR, GL33C.GL_LINEAR),
        MIPMAPPED(GL33C.GL_LINEAR_MIPMAP_LINEAR, GL33C.GL_LINEAR);

        final int minification;
        final int magnification;

        Filter(int minification, int magnification) {
            this.minification = minification;
            this.magnification = magnification;
        }
    }

    public enum Wrap {
        CLAMP(GL33C.GL_CLAMP_TO_EDGE),
        REPEAT(GL33C.GL_REPEAT),
        MIRROR(GL33C.GL_MIRRORED_REPEAT);

        final int code;

        Wrap(int code) {
            this.code = code;
        }
    }
}
