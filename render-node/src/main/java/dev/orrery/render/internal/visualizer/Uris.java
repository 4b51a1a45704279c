package dev.orrery.render.internal.visualizer;

import dev.orrery.proto.internal.AssetPaths;
import dev.orrery.proto.internal.Text;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What is needed of the URIs in CZML and glTF, which browsers read more leniently than {@link java.net.URI} does. */
final class Uris {
    private static final Pattern ORIGIN = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*:)(//[^/?#]*)");

    private Uris() {}

    static boolean isData(String uri) {
        return uri.regionMatches(true, 0, "data:", 0, 5);
    }

    /** For a message. */
    static String describe(String uri) {
        return isData(uri) ? "its data: URI" : Text.quote(uri);
    }

    /** What a reference within a file stands for. Dots stay in it: the {@link AssetSource} judges where they lead. */
    static String resolve(String base, String reference) {
        Matcher origin = ORIGIN.matcher(base);
        if (reference.startsWith("/") && origin.lookingAt()) {
            return origin.group(reference.startsWith("//") ? 1 : 0) + reference;
        } else if (isData(base) || !AssetPaths.isRelative(reference)) {
            return reference;
        }
        String path = base.replaceFirst("(?s)[?#].*", "");
        return path.substring(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1) + reference;
    }

    static byte[] contentOfData(String uri) {
        int comma = uri.indexOf(',');
        if (comma < 0) {
            throw new IllegalArgumentException("a data: URI needs a comma before its content");
        }
        byte[] content = percentDecode(uri.substring(comma + 1));
        if (!uri.substring(0, comma).toLowerCase(Locale.ROOT).endsWith(";base64")) {
            return content;
        }
        try {
            return Base64.getMimeDecoder().decode(content);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("it is not valid base64", e);
        }
    }

    /** URLDecoder would not do: it turns base64's plus signs into spaces. */
    private static byte[] percentDecode(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int length = 0;
        int next = 0;
        while (next < bytes.length) {
            byte value = bytes[next++];
            if (value == '%'
                    && next + 1 < bytes.length
                    && HexFormat.isHexDigit(bytes[next])
                    && HexFormat.isHexDigit(bytes[next + 1])) {
                value = (byte) (16 * HexFormat.fromHexDigit(bytes[next]) + HexFormat.fromHexDigit(bytes[next + 1]));
                next += 2;
            }
            bytes[length++] = value;
        }
        return Arrays.copyOf(bytes, length);
    }
}
