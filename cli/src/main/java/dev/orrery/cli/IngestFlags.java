package dev.orrery.cli;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * The options of the ingest route, as flags. The route's {@code dateOrder} is {@code --date-order}, and also {@code
 * --dateOrder}, so that the name in one of the server's messages works as it stands.
 */
final class IngestFlags {
    private static final String TABLE = """
            entity ID One id for the whole table.
            altitudeUnit m|ft The unit of heights, if the header names none.
            dateOrder dmy|mdy Which comes first in a date such as 01/02/2024.
            timeZone ZONE The zone of times that name none (default: UTC).
            idColumn NAME The column that holds the id.
            timeColumn NAME The column that holds the time.
            longitudeColumn NAME The column that holds the longitude.
            latitudeColumn NAME The column that holds the latitude.
            heightColumn NAME The column that holds the height.
            interpolationAlgorithm NAME For positions: LINEAR, LAGRANGE, HERMITE, MONOTONE or GEODESIC.
            interpolationDegree N For LAGRANGE and HERMITE.
            forwardExtrapolationType TYPE After the last sample: NONE, HOLD or EXTRAPOLATE.
            forwardExtrapolationDuration S For how long; 0 means without end.
            backwardExtrapolationType TYPE Likewise before the first sample.
            backwardExtrapolationDuration S For how long; 0 means without end.
            maximumGap S Do not interpolate across a longer gap.
            staleDuration S Hold the last position this much longer.
            """;

    private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

    /** Called by picocli when this is mixed into a command. */
    @Spec
    void addTo(CommandSpec spec) {
        TABLE.lines().map(line -> line.split(" ", 3)).forEach(row -> {
            String dashed = "--" + row[0].replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
            String[] names = Stream.of(dashed, "--" + row[0]).distinct().toArray(String[]::new);
            OptionSpec flag = OptionSpec.builder(names)
                    .type(String.class)
                    .paramLabel(row[1])
                    .description(row[2])
                    .build();
            flags.put(row[0], flag);
            spec.addOption(flag);
        });
    }

    /** Those that were given, by the route's names. */
    Map<String, String> options() {
        Map<String, String> options = new LinkedHashMap<>();
        flags.forEach((name, flag) -> {
            String value = flag.getValue();
            if (value != null) {
                options.put(name, value);
            }
        });
        return options;
    }
}
