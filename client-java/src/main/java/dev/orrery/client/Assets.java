package dev.orrery.client;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.orrery.proto.internal.AssetPaths;
import io.netty.handler.codec.http.HttpMethod;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The images and models that a server keeps with a dataset. Each is named by a relative URI, as in CZML, and has up to
 * 32 MiB. The methods wait for the server, and throw {@link OrreryException} if it refuses or is out of reach.
 */
public final class Assets {
    private static final String ROUTE = "/assets";

    private final Routes routes;

    Assets(Routes routes) {
        this.routes = routes;
    }

    /** Empty if there is none, or if the URI is not relative or leads out of the dataset. */
    public Optional<byte[]> get(String uri) {
        try {
            return AssetPaths.ofUri(uri).map(path -> call(HttpMethod.GET, ROUTE + "/" + AssetPaths.toUri(path)));
        } catch (OrreryException e) {
            if (e.status() == HttpURLConnection.HTTP_NOT_FOUND) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Adds or replaces one. It creates the dataset if need be. */
    public void put(String uri, byte[] content) {
        routes.call(HttpMethod.PUT, routeOf(uri), Map.of(), new ByteArrayInputStream(content));
    }

    /**
     * Puts the images and models that a CZML file names in or below its own folder, and the buffers and textures of
     * those models. Any other file is left alone, with a warning. A file that is not CZML names none.
     *
     * @return how many were put
     */
    public int putNamedBy(Path czml, Consumer<String> warnings) throws IOException {
        return new AssetFiles(czml, this::put, warnings).putAll();
    }

    /**
     * Removes one.
     *
     * @throws IllegalArgumentException here and in {@link #put}, if the URI is not relative or leads out of the dataset
     */
    public void remove(String uri) {
        call(HttpMethod.DELETE, routeOf(uri));
    }

    /** The URIs of all, in order. */
    public List<String> list() {
        List<String> uris = new ArrayList<>();
        try (JsonParser json = new JsonFactory().createParser(call(HttpMethod.GET, ROUTE))) {
            while (json.nextToken() != null) {
                if (json.currentToken() == JsonToken.VALUE_STRING
                        && "assets"
                                .equals(requireNonNullElse(
                                                json.getParsingContext().getParent(), json.getParsingContext())
                                        .getCurrentName())) {
                    uris.add(json.getText());
                }
            }
        } catch (IOException e) {
            throw new OrreryException("the list of assets cannot be read; is it an Orrery server?", e);
        }
        return uris;
    }

    private static String routeOf(String uri) {
        return ROUTE + "/"
                + AssetPaths.toUri(
                        AssetPaths.ofUri(uri).orElseThrow(() -> new IllegalArgumentException(AssetPaths.whyNot(uri))));
    }

    private byte[] call(HttpMethod method, String route) {
        return routes.call(method, route, Map.of(), null);
    }
}
