package dev.orrery.render.viewer;

import dev.orrery.client.Dataset;
import dev.orrery.proto.internal.Text;
import dev.orrery.render.internal.visualizer.AssetSource;
import dev.orrery.render.scene.Scene;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a picture shows besides the data, and which remote addresses it may use. It is immutable.
 *
 * <pre>{@code
 * Scenery.DEFAULT.withTiles("https://tiles.example.com/{z}/{x}/{y}.png").withAttribution("© Example").withShadows(true)
 * }</pre>
 */
public final class Scenery {
    /** The built-in map, lit evenly. Nothing is fetched from anywhere but the dataset's server. */
    public static final Scenery DEFAULT = new Scenery(null, null, false, false, List.of());

    private static final Logger LOG = LoggerFactory.getLogger(Scenery.class);

    private final @Nullable TileAddress tiles;
    private final @Nullable String attribution;
    private final boolean sunlight;
    private final boolean shadows;
    private final List<AllowedAddress> allowed;

    private Scenery(
            @Nullable TileAddress tiles,
            @Nullable String attribution,
            boolean sunlight,
            boolean shadows,
            List<AllowedAddress> allowed) {
        this.tiles = tiles;
        this.attribution = attribution;
        this.sunlight = sunlight;
        this.shadows = shadows;
        this.allowed = allowed;
    }

    /**
     * Lays Web Mercator tiles over the globe. They are asked for down to level 19, or to a folder's deepest.
     *
     * @param templateOrFolder a URL or a path with <code>{z}</code>, <code>{x}</code> and <code>{y}</code> in it, or
     *     <code>{-y}</code> for rows that count from the south; or a folder laid out as {@code Z/X/Y.png} or {@code .jpg}
     * @throws IllegalArgumentException if it is none of those
     */
    public Scenery withTiles(String templateOrFolder) {
        return new Scenery(TileAddress.parse(templateOrFolder), attribution, sunlight, shadows, allowed);
    }

    /** As {@link #withTiles(String)}, down to a level from 0 to 22. */
    public Scenery withTiles(String templateOrFolder, int maximumLevel) {
        if (maximumLevel < 0 || maximumLevel > TileAddress.DEEPEST_LEVEL) {
            throw new IllegalArgumentException("the deepest level must be from 0 to 22, not " + maximumLevel);
        }
        TileAddress address =
                new TileAddress(TileAddress.parse(templateOrFolder).templates(), maximumLevel);
        return new Scenery(address, attribution, sunlight, shadows, allowed);
    }

    /** The credit that the tiles' owner asks for, which is shown in a corner. */
    public Scenery withAttribution(String text) {
        return new Scenery(tiles, Text.printable(text), sunlight, shadows, allowed);
    }

    /** See {@link Scene#setSunlight}. */
    public Scenery withSunlight(boolean on) {
        return new Scenery(tiles, attribution, on, shadows, allowed);
    }

    /** See {@link Scene#setShadows}. */
    public Scenery withShadows(boolean on) {
        return new Scenery(tiles, attribution, sunlight, on, allowed);
    }

    /**
     * Also lets entities take images and models from an address and all below it, and lets redirects lead there.
     *
     * @throws IllegalArgumentException if it is not an HTTP or HTTPS URL
     */
    public Scenery allowingRemote(String url) {
        Stream<AllowedAddress> another = Stream.of(AllowedAddress.below(AllowedAddress.parse(url)));
        return new Scenery(
                tiles,
                attribution,
                sunlight,
                shadows,
                Stream.concat(allowed.stream(), another).toList());
    }

    /** The credit that was given, or else one that names the tiles' server. */
    public Optional<String> attribution() {
        if (attribution != null || tiles == null) {
            return Optional.ofNullable(attribution).filter(text -> !text.isBlank());
        }
        return Optional.of(TileAddress.fill(tiles.templates().get(0), 0, 0, 0))
                .filter(AllowedAddress::isWeb)
                .map(url -> "Map tiles from " + AllowedAddress.parse(url).getHost());
    }

    /** Gives the tiles and the light to a scene of your own. Showing the {@link #attribution} is then up to you. */
    public void applyTo(Scene scene) {
        scene.setTiles(tiles == null ? null : new MapTiles(tiles, allowed, warning -> LOG.warn("{}", warning)));
        scene.setSunlight(sunlight);
        scene.setShadows(shadows);
    }

    AssetSource assetsOf(Dataset dataset) {
        return new DatasetAssets(dataset, new Downloads(allowed));
    }
}
