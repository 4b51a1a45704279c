package dev.orrery.server.internal.source.input;

import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Interpolation;
import dev.orrery.server.internal.Refused;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The options of one import, checked as far as they can be without the file. */
public final class IngestOptions {
    /** The options that only a table has a use for. */
    public static final List<String> FOR_TABLES = List.of(
            "entity",
            "altitudeUnit",
            "dateOrder",
            "timeZone",
            "idColumn",
            "timeColumn",
            "longitudeColumn",
            "latitudeColumn",
            "heightColumn");

    private static final Map<String, List<String>> CHOICES = Map.of(
            "format", List.of("czml", "csv"), "altitudeUnit", List.of("m", "ft"), "dateOrder", List.of("dmy", "mdy"));

    private final Map<String, String> given;
    private final ZoneId zone;
    private final Interpolation interpolation;

    /** Throws {@link Refused} if an option is unknown or has a value that it cannot take. */
    public IngestOptions(Map<String, String> given) {
        this.given = Map.copyOf(given);
        Interpolation.Builder keys = Interpolation.newBuilder();
        given.forEach((name, value) -> {
            List<String> choices = CHOICES.get(name);
            if (choices != null && !choices.contains(value)) {
                throw Refused.badInput(
                        "the option " + name + " takes " + String.join(" or ", choices) + ", not " + Text.quote(value));
            }
            if (InterpolationKeys.NAMES.contains(name)) {
                setInterpolation(keys, name, value);
            } else if (choices == null && !FOR_TABLES.contains(name)) {
                throw Refused.badInput("there is no option " + Text.quote(name) + "; there are format, "
                        + String.join(", ", FOR_TABLES) + ", " + String.join(", ", InterpolationKeys.NAMES));
            }
        });
        interpolation = keys.build();
        try {
            zone = get("timeZone").map(ZoneId::of).orElse(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw Refused.badInput(
                    "the option timeZone takes a name such as Europe/Zurich or an offset such as +01:00, not "
                            + Text.quote(given.getOrDefault("timeZone", "")));
        }
    }

    private static void setInterpolation(Interpolation.Builder keys, String name, String value) {
        boolean numeric = value.matches("\\d+(\\.\\d+)?");
        if (!InterpolationKeys.set(
                keys, name, numeric ? (Object) Double.valueOf(value) : value.toUpperCase(Locale.ROOT))) {
            throw Refused.badInput("the option " + name + " cannot be " + Text.quote(value));
        }
    }

    public Optional<String> get(String name) {
        return Optional.ofNullable(given.get(name));
    }

    public Optional<String> format() {
        return get("format");
    }

    /** The zone of times that name none. */
    public ZoneId zone() {
        return zone;
    }

    /** For every sampled position, over whatever the file says. */
    public Interpolation interpolation() {
        return interpolation;
    }
}
