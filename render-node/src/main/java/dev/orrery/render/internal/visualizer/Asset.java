package dev.orrery.render.internal.visualizer;

import dev.orrery.render.Image;
import dev.orrery.render.internal.DataUris;
import dev.orrery.render.scene.Model;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One image or model of a display's {@link Assets}: who uses it, and how far it has got. */
final class Asset {
    private static final int LONGEST_IMAGE_SIDE = 2048;
    private static final long OVERHEAD_BYTES = 512;
    private static final long FIRST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(5);

    /** The kind is {@link Image} or {@link Model}. */
    record Key(Class<?> kind, String uri) {
        /** Any thread may call it. */
        Outcome load(AssetSource source) {
            try {
                byte[] file = read(source, uri);
                if (kind == Model.class) {
                    Model model = Model.read(file, reference -> readPart(source, reference));
                    return new Outcome(model, model.sizeInBytes(), null, false);
                }
                Image image = Image.decode(file, LONGEST_IMAGE_SIDE);
                return new Outcome(image, (long) Integer.BYTES * image.width() * image.height(), null, false);
            } catch (IOException | RuntimeException e) {
                return Outcome.failure(
                        Objects.requireNonNullElse(e.getMessage(), e.toString()), e instanceof IOException);
            } catch (OutOfMemoryError e) {
                return Outcome.failure("there is not enough memory to decode it", false);
            }
        }

        private byte[] readPart(AssetSource source, String reference) throws IOException {
            try {
                return source.read(Uris.resolve(uri, reference));
            } catch (IOException e) {
                throw new IOException(Uris.describe(reference) + ": " + e.getMessage(), e);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(Uris.describe(reference) + ": " + e.getMessage(), e);
            }
        }

        private static byte[] read(AssetSource source, String uri) throws IOException {
            return DataUris.isData(uri) ? DataUris.content(uri) : source.read(uri);
        }
    }

    /** A value or a problem. Problems are kept too, since a thousand entities may name one broken file. */
    record Outcome(
            @Nullable Object value, long bytes, @Nullable String problem, boolean temporary) {
        static Outcome failure(String problem, boolean temporary) {
            return new Outcome(null, 0, problem, temporary);
        }
    }

    final Key key;

    /** The ids of the entities that name it. */
    final Set<String> users = new LinkedHashSet<>();

    private @Nullable Outcome outcome;
    private long pauseNanos = FIRST_PAUSE_NANOS;

    Asset(Key key) {
        this.key = key;
    }

    void settle(Outcome next) {
        outcome = next;
    }

    /** How long to wait before trying again, which is longer each time. */
    long nextPauseNanos() {
        long pause = pauseNanos;
        pauseNanos = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
        return pause;
    }

    long bytes() {
        return OVERHEAD_BYTES + key.uri.length() + (outcome == null ? 0 : outcome.bytes);
    }

    /** Null until it has loaded. It throws {@link IllegalArgumentException} if it has failed to. */
    @Nullable
    Object value() {
        if (outcome != null && outcome.problem != null) {
            throw new IllegalArgumentException(Uris.describe(key.uri) + ": " + outcome.problem);
        }
        return outcome == null ? null : outcome.value;
    }
}
