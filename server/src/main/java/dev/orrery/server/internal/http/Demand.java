package dev.orrery.server.internal.http;

import dev.orrery.proto.internal.Protocol;
import dev.orrery.proto.v1.Filter;
import dev.orrery.proto.v1.Region;
import dev.orrery.proto.v1.Subscribe;
import dev.orrery.server.internal.stream.ClockSpec;
import java.util.List;
import java.util.stream.Stream;

/**
 * A part of a subscription's work, in values a second. Equal ones are done once, and so count once.
 *
 * @param key what makes two the same
 * @param perEntity for each entity in the dataset
 */
record Demand(Object key, double perEntity, double flat) {
    /** A slow clock holds as much memory as a fast one, and counts as at least this many frames a second. */
    private static final double LEAST_RATE = 5;

    private static final double VALUES_IN_A_TRACKS_FRAME = 100;
    /** The part of a dataset that prefixes are taken to match, and the least that a region is taken to hold. */
    private static final double SMALL_VIEW = 0.005;

    private static final int FREE_REQUEST_BYTES = 1024;

    /** The key of the table of entities that a clock keeps, however few of them it is asked about. */
    private record Table(Object clock) {}

    /** Whether it is work for every entity, and so has to go when there are too many. */
    boolean evaluatesAll() {
        return perEntity > 0 && !(key instanceof Table);
    }

    /** Each reader has every change written out for it alone. */
    static List<Demand> ofEventStream() {
        return List.of(new Demand(new Object(), Protocol.DEFAULT_RATE, 0));
    }

    /** The request has been found valid. It is kept while it runs, so a large one counts by its bytes too. */
    static List<Demand> of(Subscribe request) {
        Demand kept = new Demand(new Object(), 0, Math.max(0, request.getSerializedSize() - FREE_REQUEST_BYTES));
        return Stream.concat(ofFrames(request).stream(), Stream.of(kept)).toList();
    }

    private static List<Demand> ofFrames(Subscribe request) {
        double rate = Math.max(LEAST_RATE, request.getRate() == 0 ? Protocol.DEFAULT_RATE : request.getRate());
        // A moving replay has its own time, whoever else has asked for the same.
        Object clock = request.hasReplay() && ClockSpec.speedOf(request.getReplay()) != 0
                ? new Object()
                : List.of(request.getRate(), request.hasReplay() ? request.getReplay() : request.getLive());
        Object view = List.of(clock, request);
        Demand table = new Demand(new Table(clock), LEAST_RATE, 0);
        Filter filter = request.getFilter();
        if (request.hasTrack()) {
            return List.of(table, new Demand(view, 0, rate * VALUES_IN_A_TRACKS_FRAME));
        }
        double named = 2 * rate * filter.getIdsCount();
        if (named > 0 && filter.getIdPrefixesCount() == 0) {
            return List.of(table, new Demand(view, 0, named));
        }
        double share = filter.getIdPrefixesCount() > 0
                ? SMALL_VIEW
                : filter.hasRegion() ? Math.max(SMALL_VIEW, shareOfTheGlobe(filter.getRegion())) : 1;
        return List.of(new Demand(clock, rate, 0), new Demand(view, rate * share, named));
    }

    private static double shareOfTheGlobe(Region region) {
        double degrees = region.getEast() - region.getWest();
        return (degrees < 0 ? degrees + 360 : degrees)
                / 720
                * (Math.sin(Math.toRadians(region.getNorth())) - Math.sin(Math.toRadians(region.getSouth())));
    }
}
