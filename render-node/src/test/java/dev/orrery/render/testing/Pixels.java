package dev.orrery.render.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.render.Image;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Questions about pictures. Colours are {@code 0xRRGGBB}, and match loosely, since drivers round differently. */
public final class Pixels {
    private static final int TOLERANCE = 12;

    private Pixels() {}

    /** A PNG file of rows of {@code 0xAARRGGBB}, which are repeated to fill it. */
    public static byte[] png(int width, int height, int... argb) {
        BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        IntStream.range(0, width * height).forEach(i -> picture.setRGB(i % width, i / width, argb[i % argb.length]));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            ImageIO.write(picture, "png", file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }

    public static int brightness(Image picture, int x, int y) {
        return IntStream.of(0, 8, 16)
                        .map(shift -> (picture.argb(x, y) >> shift) & 0xFF)
                        .sum()
                / 3;
    }

    public static boolean near(int argb, int rgb) {
        return IntStream.of(0, 8, 16)
                .allMatch(shift -> Math.abs(((argb >> shift) & 0xFF) - ((rgb >> shift) & 0xFF)) <= TOLERANCE);
    }

    public static void assertColor(Image picture, int x, int y, int rgb) {
        assertThat(near(picture.argb(x, y), rgb))
                .as("pixel %d,%d is %06X, and should be %06X", x, y, picture.argb(x, y) & 0xFFFFFF, rgb)
                .isTrue();
    }

    public static int count(Image picture, int rgb) {
        return (int) matching(picture, rgb).count();
    }

    /** The box around the pixels of a colour; empty if there are none. */
    public static Rectangle extent(Image picture, int rgb) {
        return matching(picture, rgb)
                .mapToObj(i -> new Rectangle(i % picture.width(), i / picture.width(), 1, 1))
                .reduce(Rectangle::union)
                .orElseGet(Rectangle::new);
    }

    private static IntStream matching(Image picture, int rgb) {
        return IntStream.range(0, picture.width() * picture.height())
                .filter(i -> near(picture.argb(i % picture.width(), i / picture.width()), rgb));
    }
}
