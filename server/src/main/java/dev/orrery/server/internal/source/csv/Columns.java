package dev.orrery.server.internal.source.csv;

import static java.util.Objects.requireNonNull;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.IngestOptions;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which column of a table holds what, found from the names in its header or given by options. */
final class Columns {
    /** What a column can be. Its names are in order of preference, in lower case and without punctuation. */
    enum Role {
        ID(
                "idColumn",
                "mmsi icao24 icao hex hexident entityid objectid trackid vehicleid vesselid deviceid flightid individuallocalidentifier imo entity id callsign registration name"),
        TIME(
                "timeColumn",
                "basedatetime datetimeutc timestamputc timeutc utctime utc utcusec datetime isotime gpstime timestamp time epoch unixtime date"),
        LONGITUDE("longitudeColumn", "longitude lon lng long"),
        LATITUDE("latitudeColumn", "latitude lat"),
        HEIGHT("heightColumn", "height ellipsoidheight hae geoaltitude altitude altmsl alt baroaltitude elevation ele"),
        NAME("", "vesselname shipname name callsign");

        final String option;
        private final String names;

        Role(String option, String names) {
            this.option = option;
            this.names = names;
        }
    }

    private static final Pattern BRACKETS = Pattern.compile("[(\\[].*[)\\]]");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Set<String> UNITS = Set.of(
            "m", "meters", "metres", "ft", "feet", "km", "deg", "degrees", "dd", "rad", "radians", "s", "ms", "us",
            "ns");
    private static final Set<String> PREFIXES_OF_OTHER_THINGS = Set.of(
            "ground",
            "terrain",
            "home",
            "origin",
            "destination",
            "dest",
            "target",
            "max",
            "min",
            "wave",
            "antenna",
            "elapsed",
            "flight",
            "arrival",
            "departure");

    private final List<String> header;
    private final Map<Role, Integer> indices = new EnumMap<>(Role.class);
    private final Map<Role, String> units = new EnumMap<>(Role.class);

    Columns(List<String> header, IngestOptions options) {
        this.header = header.stream().map(String::strip).toList();
        for (Role role : Role.values()) {
            int index = options.get(role.option).map(this::named).orElseGet(() -> find(role));
            if (index >= 0 && !(role == Role.ID && options.get("entity").isPresent())) {
                indices.put(role, index);
                split(name(role)).stream().filter(UNITS::contains).findFirst().ifPresent(unit -> units.put(role, unit));
            }
        }
    }

    private int named(String name) {
        return IntStream.range(0, header.size())
                .filter(i -> header.get(i).equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElse(-1);
    }

    /** A whole name beats the last word of one, as in {@code gps_lat}. */
    private int find(Role role) {
        List<List<String>> words = header.stream().map(Columns::wordsOf).toList();
        for (boolean whole : new boolean[] {true, false}) {
            for (String name : role.names.split(" ", -1)) {
                for (int i = 0; i < words.size(); i++) {
                    List<String> own = words.get(i);
                    if (whole
                            ? String.join("", own).equals(name)
                            : role != Role.NAME
                                    && own.size() > 1
                                    && own.get(own.size() - 1).equals(name)
                                    && Collections.disjoint(own, PREFIXES_OF_OTHER_THINGS)) {
                        return i;
                    }
                }
            }
        }
        return -1;
    }

    private static List<String> split(String name) {
        return BETWEEN_WORDS
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** Without any unit. */
    private static List<String> wordsOf(String name) {
        List<String> words = split(BRACKETS.matcher(name).replaceAll(""));
        return words.size() > 1 && UNITS.contains(words.get(words.size() - 1))
                ? words.subList(0, words.size() - 1)
                : words;
    }

    /** The unit that a column's name gives, in lower case, or an empty string. */
    String unit(Role role) {
        return units.getOrDefault(role, "");
    }

    boolean has(Role role) {
        return indices.containsKey(role);
    }

    int index(Role role) {
        return requireNonNull(indices.get(role));
    }

    String name(Role role) {
        return header.get(index(role));
    }

    int count() {
        return header.size();
    }

    /** How many of the roles were found, to tell the header from other lines. */
    int found() {
        return indices.size();
    }

    /** Throws {@link Refused}, naming the option that would help, unless every column that is needed is there. */
    void requireComplete(IngestOptions options) {
        for (Role role : List.of(Role.LONGITUDE, Role.LATITUDE, Role.TIME, Role.ID, Role.HEIGHT)) {
            boolean optional = role == Role.HEIGHT
                    || (role == Role.ID && options.get("entity").isPresent());
            Optional<String> asked = options.get(role.option);
            if (!has(role) && (!optional || (role == Role.HEIGHT && asked.isPresent()))) {
                String what = role.name().toLowerCase(Locale.ROOT);
                throw Refused.badInput("the header has no "
                        + asked.map(name -> "column " + Text.quote(name)).orElse(what + " column") + " among "
                        + quoted(header) + "; name it with the option " + role.option
                        + (role == Role.ID ? ", or give the whole file one id with the option entity" : ""));
            }
        }
    }

    /** What was chosen, and what was not used. */
    String describe(String heightUnit) {
        List<String> unused = IntStream.range(0, header.size())
                .filter(i -> !indices.containsValue(i) && !header.get(i).isEmpty())
                .mapToObj(header::get)
                .toList();
        return "columns: "
                + indices.keySet().stream()
                        .map(role -> role.name().toLowerCase(Locale.ROOT) + " from " + Text.quote(name(role))
                                + (role == Role.HEIGHT ? " in " + heightUnit : ""))
                        .collect(Collectors.joining(", "))
                + (unused.isEmpty() ? "" : "; not imported: " + quoted(unused));
    }

    private static String quoted(List<String> names) {
        return names.stream().limit(20).map(Text::quote).collect(Collectors.joining(", "))
                + (names.size() > 20 ? ", ..." : "");
    }
}
