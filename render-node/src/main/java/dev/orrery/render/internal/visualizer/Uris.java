package dev.orrery.render.internal.visualizer;

import dev.orrery.proto.internal.AssetPaths;
import dev.orrery.proto.internal.Text;
import dev.orrery.render.internal.DataUris;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What is needed of the URIs in CZML and glTF, which browsers read more leniently than {@link java.net.URI} does. */
final class Uris {
    private static final Pattern ORIGIN = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*:)(//[^/?#]*)");

    private Uris() {}

    /** For a message. */
    static String describe(String uri) {
        return DataUris.isData(uri) ? "its data: URI" : Text.quote(uri);
    }

    /** What a reference within a file stands for. Dots stay in it: the {@link AssetSource} judges where they lead. */
    static String resolve(String base, String reference) {
        Matcher origin = ORIGIN.matcher(base);
        if (reference.startsWith("/") && origin.lookingAt()) {
            return origin.group(reference.startsWith("//") ? 1 : 0) + reference;
        } else if (DataUris.isData(base) || !AssetPaths.isRelative(reference)) {
            return reference;
        }
        String path = base.replaceFirst("(?s)[?#].*", "");
        return path.substring(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1) + reference;
    }
}
