package dev.orrery.render.scene;

import dev.orrery.render.Image;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/**
 * What the globe is painted with. The image has 20 km to a texel, and its coasts are a blur from near by. So there are
 * two more, one in which the land runs on under the sea and one the other way round, and the outlines choose between
 * them pixel by pixel.
 */
record EarthMap(Image image, Image land, Image sea, OutlineGrid outlines) {
    /** For islands and inlets with no clear texel of their own kind near by. */
    private static final int USUAL_LAND = 0xFF9DBA78;

    private static final int USUAL_SEA = 0xFF4A7FB4;
    private static final int SEARCH_RADIUS = 4;

    private static final class Holder {
        static final EarthMap BUILT_IN = load();
    }

    /** Natural Earth, loaded once for the process. */
    static EarthMap builtIn() {
        return Holder.BUILT_IN;
    }

    private static EarthMap load() {
        try (InputStream imagery = open("natural-earth-2048.jpg");
                InputStream countries = open("countries-50m.json")) {
            Image image = Image.decode(imagery.readAllBytes(), 2048);
            OutlineGrid grid = new OutlineGrid(CountryOutlines.read(countries), image.width(), image.height());
            return new EarthMap(image, extend(image, grid, true), extend(image, grid, false), grid);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static InputStream open(String name) {
        return Objects.requireNonNull(EarthMap.class.getResourceAsStream("/dev/orrery/render/earth/" + name), name);
    }

    /** Repaints each texel by a coast from the texels around it that are all land, or all sea. */
    private static Image extend(Image image, OutlineGrid grid, boolean land) {
        int[] argb = new int[image.width() * image.height()];
        for (int y = 0; y < image.height(); y++) {
            for (int x = 0; x < image.width(); x++) {
                boolean coastal = grid.isNearCoast(x, image.height() - 1 - y);
                argb[y * image.width() + x] = coastal ? averageAround(image, grid, x, y, land) : image.argb(x, y);
            }
        }
        return Image.of(image.width(), image.height(), argb);
    }

    private static int averageAround(Image image, OutlineGrid grid, int x, int y, boolean land) {
        int usual = land ? USUAL_LAND : USUAL_SEA;
        double total = 1e-3;
        double red = total * ((usual >> 16) & 0xFF);
        double green = total * ((usual >> 8) & 0xFF);
        double blue = total * (usual & 0xFF);
        for (int dy = Math.max(-SEARCH_RADIUS, -y); dy <= SEARCH_RADIUS && y + dy < image.height(); dy++) {
            int row = image.height() - 1 - (y + dy);
            for (int dx = -SEARCH_RADIUS; dx <= SEARCH_RADIUS; dx++) {
                int column = Math.floorMod(x + dx, image.width());
                if (grid.isLand(column, row) == land && !grid.isNearCoast(column, row)) {
                    int texel = image.argb(column, y + dy);
                    double distanceSquared = dx * dx + dy * dy;
                    double weight = 1 / (distanceSquared * distanceSquared);
                    total += weight;
                    red += weight * ((texel >> 16) & 0xFF);
                    green += weight * ((texel >> 8) & 0xFF);
                    blue += weight * (texel & 0xFF);
                }
            }
        }
        return 0xFF000000 | (int) (red / total) << 16 | (int) (green / total) << 8 | (int) (blue / total);
    }
}
