package dev.orrery.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.orrery.geo.Cartographic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** Real airports, and sea lanes between real ports, from the tables beside this class. */
final class Places {
    /** A busier airport has a greater weight. */
    record Airport(String code, Cartographic place, int weight) {}

    record Lane(String name, Route route, int ships) {}

    private Places() {}

    static List<Airport> airports() {
        return rows("airports.txt").stream()
                .flatMap(row -> Arrays.stream(row.split(" *; *", -1)))
                .map(entry -> entry.split(" ", -1))
                .map(cells -> new Airport(cells[0], place(cells[1]), Integer.parseInt(cells[2])))
                .toList();
    }

    static List<Lane> lanes() {
        return rows("sea-lanes.txt").stream()
                .map(row -> row.split(" *; *", -1))
                .map(cells -> new Lane(
                        cells[0],
                        new Route(Arrays.stream(cells[2].split(" ", -1))
                                .map(Places::place)
                                .toList()),
                        Integer.parseInt(cells[1])))
                .toList();
    }

    private static Cartographic place(String longitudeAndLatitude) {
        String[] degrees = longitudeAndLatitude.split(",", -1);
        return Cartographic.ofDegrees(Double.parseDouble(degrees[0]), Double.parseDouble(degrees[1]), 0);
    }

    private static List<String> rows(String resource) {
        try (InputStream in = requireNonNull(Places.class.getResourceAsStream(resource))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
