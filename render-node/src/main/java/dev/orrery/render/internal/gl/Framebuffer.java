package dev.orrery.render.internal.gl;

import static org.lwjgl.opengl.GL33C.*;

import dev.orrery.graphics.Color;
import dev.orrery.render.Image;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.lwjgl.opengl.GL33C;
import org.lwjgl.system.MemoryUtil;

/** Something to draw into: 8-bit colour and floating-point depth. Pixels are counted from the top left. */
public final class Framebuffer extends GlObject {
    private final int width;
    private final int height;
    private final int colorBuffer;
    private final int depthBuffer;

    /** @param samples 1, or more for smooth edges; the driver may give fewer */
    public Framebuffer(Context context, int width, int height, int samples) {
        super(context, () -> {
            Texture.checkSize(context, width, height);
            return glGenFramebuffers();
        });
        this.width = width;
        this.height = height;
        glBindFramebuffer(GL_FRAMEBUFFER, name());
        int possibleSamples = samples <= 1 ? 0 : Math.min(samples, glGetInteger(GL_MAX_SAMPLES));
        colorBuffer = attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, possibleSamples);
        depthBuffer = attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, possibleSamples);
        requireComplete();
    }

    /** Draws into a texture alone, which stays the caller's: colours with no depth, or depths with no colour. */
    public Framebuffer(Texture texture) {
        super(texture.context, GL33C::glGenFramebuffers);
        width = texture.width();
        height = texture.height();
        colorBuffer = 0;
        depthBuffer = 0;
        glBindFramebuffer(GL_FRAMEBUFFER, name());
        boolean depths = texture.format() == PixelFormat.DEPTH32F;
        GL33C.glFramebufferTexture(
                GL_FRAMEBUFFER, depths ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, texture.name(), 0);
        if (depths) {
            GL33C.glDrawBuffer(GL33C.GL_NONE);
            GL33C.glReadBuffer(GL33C.GL_NONE);
        }
        requireComplete();
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** Sends the draws that follow here. */
    public void bind() {
        glBindFramebuffer(GL_FRAMEBUFFER, name());
        glViewport(0, 0, width, height);
        glDisable(GL_SCISSOR_TEST);
    }

    /** Sends the draws that follow to a rectangle, which they take for the whole. It is given from the bottom left. */
    public void bind(int x, int y, int columns, int rows) {
        bind();
        glViewport(x, y, columns, rows);
    }

    /** Binds, and fills with a colour and with the farthest depth, which is 0. */
    public void clear(Color color) {
        bind();
        fill(color);
    }

    /** Binds and clears one pixel, and lets the draws that follow touch no other. */
    public void clearPixel(int x, int y, Color color) {
        bind();
        glEnable(GL_SCISSOR_TEST);
        glScissor(x, height - 1 - y, 1, 1);
        fill(color);
    }

    /** Copies the colours to a framebuffer of the same size, merging samples. */
    public void copyColorTo(Framebuffer destination) {
        blit(destination.name(), GL_COLOR_BUFFER_BIT);
    }

    /** Copies colours and depths to a framebuffer of the same size, which may be the only one with several samples. */
    public void copyTo(Framebuffer destination) {
        blit(destination.name(), GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    }

    /** The colours of a framebuffer with one sample. */
    public Image read() {
        return read(0, 0, width, height);
    }

    public Image read(int x, int y, int columns, int rows) {
        Objects.checkFromIndexSize(x, columns, width);
        Objects.checkFromIndexSize(y, rows, height);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, name());
        ByteBuffer texels = MemoryUtil.memAlloc(Integer.BYTES * columns * rows);
        try {
            glReadPixels(x, height - y - rows, columns, rows, GL_RGBA, GL_UNSIGNED_BYTE, texels);
            context.checkErrors();
            return Texels.toImage(columns, rows, texels);
        } finally {
            MemoryUtil.memFree(texels);
        }
    }

    void blit(int destination, int mask) {
        bind();
        context.apply(RenderState.OPAQUE);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, destination);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, mask, GL_NEAREST);
    }

    @Override
    void delete(int glName) {
        glDeleteFramebuffers(glName);
        glDeleteRenderbuffers(new int[] {colorBuffer, depthBuffer});
    }

    private void requireComplete() {
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
            close();
            throw new IllegalArgumentException("the driver has no room to draw " + width + "x" + height + " pixels");
        }
    }

    private void fill(Color color) {
        context.apply(RenderState.OPAQUE); // masks apply to clearing too
        glClearColor((float) color.red(), (float) color.green(), (float) color.blue(), (float) color.alpha());
        glClearDepth(0);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    }

    private int attach(int attachment, int format, int samples) {
        int renderbuffer = glGenRenderbuffers();
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
        return renderbuffer;
    }
}
