package dev.orrery.render.visualizer;

import dev.orrery.render.gl.Image;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes the images that entities name, each once. Only {@code data:} URIs are read: nothing is fetched or opened. */
final class Images {
    private static final int MAXIMUM_SIDE = 2048;
    private static final int LONGEST_URI = 8 << 20;
    private static final long CACHE_BYTES = 128 << 20;
    private static final long ENTRY_OVERHEAD_BYTES = 512;

    /** Failures are kept too, since a thousand entities may name one broken image. */
    private record Entry(@Nullable Image image, @Nullable String problem, long bytes) {}

    private final Map<String, Entry> cache = new LinkedHashMap<>(16, 0.75f, true);
    private long cachedBytes;

    /**
     * The same object for equal URIs, for as long as it is cached.
     *
     * @throws IllegalArgumentException if it is not a {@code data:} URI of a readable image within the limits
     */
    Image get(String uri) {
        Entry entry = cache.get(uri);
        if (entry == null) {
            entry = load(uri);
            cachedBytes += entry.bytes;
            for (Iterator<Entry> oldest = cache.values().iterator(); cachedBytes > CACHE_BYTES && oldest.hasNext(); ) {
                cachedBytes -= oldest.next().bytes;
                oldest.remove();
            }
            cache.put(uri, entry);
        }
        if (entry.image == null) {
            throw new IllegalArgumentException(entry.problem);
        }
        return entry.image;
    }

    private static Entry load(String uri) {
        long keyBytes = ENTRY_OVERHEAD_BYTES + uri.length();
        try {
            Image image = Image.decode(contentOf(uri), MAXIMUM_SIDE);
            return new Entry(image, null, keyBytes + (long) Integer.BYTES * image.width() * image.height());
        } catch (IllegalArgumentException e) {
            return new Entry(null, e.getMessage(), keyBytes);
        }
    }

    private static byte[] contentOf(String uri) {
        int comma = uri.indexOf(',');
        if (!uri.regionMatches(true, 0, "data:", 0, 5) || comma < 0) {
            throw new IllegalArgumentException("images are read only from data: URIs, not from " + uri);
        }
        if (uri.length() > LONGEST_URI) {
            throw new IllegalArgumentException("the image's URI is longer than the limit of 8 MiB");
        }
        byte[] content = percentDecode(uri.substring(comma + 1));
        if (!uri.substring(0, comma).toLowerCase(Locale.ROOT).endsWith(";base64")) {
            return content;
        }
        try {
            return Base64.getMimeDecoder().decode(content);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the image's URI is not valid base64", e);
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
