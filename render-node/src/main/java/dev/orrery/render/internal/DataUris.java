package dev.orrery.render.internal;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;

/** Reads {@code data:} URIs, as leniently as browsers do. */
public final class DataUris {
    private DataUris() {}

    public static boolean isData(String uri) {
        return uri.regionMatches(true, 0, "data:", 0, 5);
    }

    /** Throws {@link IllegalArgumentException} if it is broken. */
    public static byte[] content(String uri) {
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
            throw new IllegalArgumentException("the data: URI is not valid base64", e);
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
