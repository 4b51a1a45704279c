package dev.orrery.render.scene;

import dev.orrery.render.Image;
import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.PixelFormat;
import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.Texture;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Many images in one texture, on shelves. When it is full it drops those no longer used, and grows if it must. */
final class Atlas implements AutoCloseable {
    private static final int MAXIMUM_SIZE = 4096;

    /** Transparent texels around each image, which soften its edges and keep mipmaps from mixing neighbours. */
    private static final int PADDING = 4;

    /** An image's bottom left texel. It changes when the atlas is repacked. */
    static final class Region {
        final Image image;
        int x;
        int y;
        private int users;

        private Region(Image image) {
            this.image = image;
        }
    }

    private final Sampler sampler;
    private final Map<Image, Region> regions = new LinkedHashMap<>();
    private final List<Region> unwritten = new ArrayList<>();
    private Shelves shelves = new Shelves(256);
    private @Nullable Texture texture;
    private boolean repacked;

    Atlas(Sampler sampler) {
        this.sampler = sampler;
    }

    /** Finds room for an image until it is released, or throws {@link IllegalArgumentException} and changes nothing. */
    Region acquire(Image image) {
        Region region = regions.get(image);
        if (region == null) {
            region = new Region(image);
            if (shelves.place(region)) {
                regions.put(image, region);
                unwritten.add(region);
            } else {
                repackWith(region);
            }
        }
        region.users++;
        return region;
    }

    void release(Region region) {
        region.users--;
    }

    Texture texture(Context context) {
        if (texture == null || repacked) {
            close();
            texture = new Texture(context, shelves.size, shelves.size, PixelFormat.RGBA8, sampler);
            texture.clear();
            repacked = false;
        }
        for (Region region : unwritten) {
            texture.write(region.x, region.y, premultiplied(region.image));
        }
        unwritten.clear();
        return texture;
    }

    @Override
    public void close() {
        if (texture != null) {
            texture.close();
        }
    }

    private void repackWith(Region newcomer) {
        List<Region> kept = new ArrayList<>(List.of(newcomer));
        regions.values().stream().filter(region -> region.users > 0).forEach(kept::add);
        kept.sort(Comparator.comparingInt(region -> -region.image.height()));
        int size = shelves.size;
        while (!new Shelves(size).hasRoomFor(kept)) {
            size *= 2;
            if (size > MAXIMUM_SIZE) {
                throw new IllegalArgumentException("the images in use need more than %d by %d pixels together"
                        .formatted(MAXIMUM_SIZE, MAXIMUM_SIZE));
            }
        }
        shelves = new Shelves(size);
        regions.clear();
        unwritten.clear();
        for (Region region : kept) {
            shelves.place(region);
            regions.put(region.image, region);
            unwritten.add(region);
        }
        repacked = true;
    }

    /** Filtering straight alpha would let the colour of transparent texels bleed in. */
    private static Image premultiplied(Image image) {
        int[] argb = new int[image.width() * image.height()];
        for (int i = 0; i < argb.length; i++) {
            int pixel = image.argb(i % image.width(), i / image.width());
            int alpha = pixel >>> 24;
            argb[i] = alpha << 24;
            for (int shift = 0; shift < 24; shift += 8) {
                argb[i] |= (((pixel >> shift) & 0xFF) * alpha / 255) << shift;
            }
        }
        return Image.of(image.width(), image.height(), argb);
    }

    private static final class Shelves {
        final int size;
        private int x;
        private int bottom;
        private int top;

        Shelves(int size) {
            this.size = size;
        }

        /** Uses up these shelves. */
        boolean hasRoomFor(List<Region> regions) {
            return regions.stream().allMatch(region -> place(new Region(region.image)));
        }

        boolean place(Region region) {
            int width = region.image.width() + 2 * PADDING;
            int height = region.image.height() + 2 * PADDING;
            if (x + width > size) {
                x = 0;
                bottom = top;
            }
            if (width > size || bottom + height > size) {
                return false;
            }
            region.x = x + PADDING;
            region.y = bottom + PADDING;
            x += width;
            top = Math.max(top, bottom + height);
            return true;
        }
    }
}
