package dev.orrery.render;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** An immutable picture in ordinary memory, with its origin at the top left. Any thread may use it. */
public final class Image {
    private static final Set<String> FORMATS = Set.of("png", "JPEG", "gif", "bmp");

    private final int width;
    private final int height;
    private final int[] argb;

    private Image(int width, int height, int[] argb) {
        this.width = width;
        this.height = height;
        this.argb = argb;
    }

    /** Copies rows of {@code 0xAARRGGBB}, with straight alpha. */
    public static Image of(int width, int height, int[] argb) {
        if (width < 1 || height < 1 || (long) width * height != argb.length) {
            throw new IllegalArgumentException(argb.length + " pixels do not make an image of " + width + "x" + height);
        }
        return new Image(width, height, argb.clone());
    }

    /**
     * Decodes a PNG, JPEG, GIF or BMP file. Java's own decoders do it, since the bytes may come from anyone.
     *
     * @param maximumSide the greatest width or height to accept, checked before any pixel is decoded
     * @throws IllegalArgumentException if the image is of another kind, broken or too large
     */
    public static Image decode(byte[] file, int maximumSide) {
        ImageInputStream input = new MemoryCacheImageInputStream(new ByteArrayInputStream(file));
        Iterator<ImageReader> readers = ImageIO.getImageReaders(input);
        ImageReader reader = readers.hasNext() ? readers.next() : null;
        int width;
        int height;
        try (input) {
            if (reader == null || !FORMATS.contains(reader.getFormatName())) {
                throw new IOException("it is not a PNG, JPEG, GIF or BMP");
            }
            reader.setInput(input, true, true);
            width = reader.getWidth(0);
            height = reader.getHeight(0);
            if (width > maximumSide || height > maximumSide) {
                throw new IOException(
                        "it has %dx%d pixels, and the limit is %d a side".formatted(width, height, maximumSide));
            }
            return new Image(width, height, reader.read(0).getRGB(0, 0, width, height, null, 0, width));
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException("cannot read the image: " + e.getMessage(), e);
        } finally {
            if (reader != null) {
                reader.dispose();
            }
        }
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** One pixel, as {@code 0xAARRGGBB}. */
    public int argb(int x, int y) {
        return argb[Objects.checkIndex(y, height) * width + Objects.checkIndex(x, width)];
    }

    /** A copy of all the pixels, row by row, as {@link #of} takes them. */
    public int[] toArgb() {
        return argb.clone();
    }

    /** Writes a PNG file, over any that is there. */
    public void writePng(Path file) throws IOException {
        BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        picture.setRGB(0, 0, width, height, argb, 0, width);
        try (OutputStream bytes = Files.newOutputStream(file);
                ImageOutputStream output = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(picture, "png", output);
        }
    }
}
