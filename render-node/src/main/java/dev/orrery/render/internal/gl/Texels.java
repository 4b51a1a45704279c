package dev.orrery.render.internal.gl;

import dev.orrery.render.Image;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;

/** Converts between images and OpenGL's bytes, which are red, green, blue and alpha, in rows from the bottom up. */
final class Texels {
    private Texels() {}

    static Image toImage(int width, int height, ByteBuffer texels) {
        IntBuffer rgba = words(texels);
        int[] argb = new int[width * height];
        for (int y = height - 1; y >= 0; y--) {
            for (int x = 0; x < width; x++) {
                argb[y * width + x] = Integer.rotateRight(rgba.get(), 8);
            }
        }
        return Image.of(width, height, argb);
    }

    static void write(Image image, ByteBuffer texels) {
        IntBuffer rgba = words(texels);
        for (int y = image.height() - 1; y >= 0; y--) {
            for (int x = 0; x < image.width(); x++) {
                rgba.put(Integer.rotateLeft(image.argb(x, y), 8));
            }
        }
    }

    private static IntBuffer words(ByteBuffer texels) {
        return texels.duplicate().order(ByteOrder.BIG_ENDIAN).asIntBuffer();
    }
}
