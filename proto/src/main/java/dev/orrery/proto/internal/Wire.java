package dev.orrery.proto.internal;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.ExtrapolationType;
import dev.orrery.property.InterpolationAlgorithm;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Quality;
import dev.orrery.property.Samples;
import dev.orrery.property.Track;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.DocumentClock;
import dev.orrery.proto.v1.Interpolation;
import dev.orrery.proto.v1.Interval;
import dev.orrery.proto.v1.PositionQuality;
import dev.orrery.proto.v1.TrackReply;
import dev.orrery.proto.v1.TrackRun;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times, qualities, options and tracks, to and from their messages. */
public final class Wire {
    private static final Duration LONGEST = Duration.ofDays(10_000L * 366);

    private Wire() {}

    public static Interval interval(TimeInterval<?> interval) {
        Interval.Builder wire = Interval.newBuilder();
        if (interval.firstTaiNanos() != Long.MIN_VALUE) {
            wire.setStart(interval.firstTaiNanos());
        }
        if (interval.lastTaiNanos() != Long.MAX_VALUE) {
            wire.setStop(interval.lastTaiNanos());
        }
        return wire.build();
    }

    public static TimeInterval<Void> interval(Interval wire) {
        return TimeInterval.closed(
                wire.hasStart() ? JulianDate.ofTaiNanos(wire.getStart()) : JulianDate.MINIMUM,
                wire.hasStop() ? JulianDate.ofTaiNanos(wire.getStop()) : JulianDate.MAXIMUM);
    }

    public static PositionQuality quality(@Nullable Quality quality) {
        if (quality == null) {
            return PositionQuality.POSITION_QUALITY_NONE;
        }
        return switch (quality) {
            case MEASURED -> PositionQuality.POSITION_QUALITY_MEASURED;
            case INTERPOLATED -> PositionQuality.POSITION_QUALITY_INTERPOLATED;
            case EXTRAPOLATED -> PositionQuality.POSITION_QUALITY_EXTRAPOLATED;
            case HELD -> PositionQuality.POSITION_QUALITY_HELD;
        };
    }

    /** A quality from a later release still comes with a position, and reads as interpolated. */
    public static @Nullable Quality quality(PositionQuality wire) {
        return switch (wire) {
            case POSITION_QUALITY_NONE -> null;
            case POSITION_QUALITY_MEASURED -> Quality.MEASURED;
            case POSITION_QUALITY_INTERPOLATED, UNRECOGNIZED -> Quality.INTERPOLATED;
            case POSITION_QUALITY_EXTRAPOLATED -> Quality.EXTRAPOLATED;
            case POSITION_QUALITY_HELD -> Quality.HELD;
        };
    }

    public static Axes axes(@Nullable ReferenceFrame frame) {
        return frame == null
                ? Axes.AXES_UNSPECIFIED
                : frame == ReferenceFrame.FIXED ? Axes.AXES_FIXED : Axes.AXES_INERTIAL;
    }

    public static @Nullable ReferenceFrame frame(Axes axes) {
        return switch (axes) {
            case AXES_UNSPECIFIED -> null;
            case AXES_FIXED -> ReferenceFrame.FIXED;
            case AXES_INERTIAL -> ReferenceFrame.INERTIAL;
            case UNRECOGNIZED -> throw new IllegalArgumentException("the axes are unknown");
        };
    }

    public static double seconds(Duration duration) {
        return duration.toSeconds() + duration.toNanosPart() / 1e9;
    }

    public static Duration duration(double seconds, String name) {
        if (!(seconds >= 0)) {
            throw new IllegalArgumentException(name + " must be zero or more seconds, not " + seconds);
        }
        double bounded = Math.min(seconds, seconds(LONGEST));
        return Duration.ofSeconds((long) bounded, Math.round(bounded % 1 * 1e9));
    }

    public static Interpolation interpolation(InterpolationOptions options) {
        return Interpolation.newBuilder()
                .setAlgorithm(
                        Interpolation.Algorithm.valueOf(options.algorithm().name()))
                .setDegree(options.degree())
                .setForward(Interpolation.Extrapolation.valueOf(
                        options.forwardType().name()))
                .setForwardDuration(seconds(options.forwardDuration()))
                .setBackward(Interpolation.Extrapolation.valueOf(
                        options.backwardType().name()))
                .setBackwardDuration(seconds(options.backwardDuration()))
                .setMaximumGap(seconds(options.maximumGap()))
                .setStaleDuration(seconds(options.staleDuration()))
                .build();
    }

    /** The options, changed by whatever the message sets. */
    public static InterpolationOptions overlay(InterpolationOptions options, Interpolation wire) {
        return InterpolationOptions.DEFAULT
                .withAlgorithm(
                        wire.hasAlgorithm()
                                ? known(InterpolationAlgorithm.class, wire.getAlgorithm())
                                : options.algorithm(),
                        wire.hasDegree() ? wire.getDegree() : options.degree())
                .withForward(
                        wire.hasForward() ? known(ExtrapolationType.class, wire.getForward()) : options.forwardType(),
                        wire.hasForwardDuration()
                                ? duration(wire.getForwardDuration(), "the forward duration")
                                : options.forwardDuration())
                .withBackward(
                        wire.hasBackward()
                                ? known(ExtrapolationType.class, wire.getBackward())
                                : options.backwardType(),
                        wire.hasBackwardDuration()
                                ? duration(wire.getBackwardDuration(), "the backward duration")
                                : options.backwardDuration())
                .withMaximumGap(
                        wire.hasMaximumGap() ? duration(wire.getMaximumGap(), "the maximum gap") : options.maximumGap())
                .withStaleDuration(
                        wire.hasStaleDuration()
                                ? duration(wire.getStaleDuration(), "the stale duration")
                                : options.staleDuration());
    }

    private static <E extends Enum<E>> E known(Class<E> type, Enum<?> wire) {
        if (wire.name().equals("UNRECOGNIZED")) {
            throw new IllegalArgumentException("the " + type.getSimpleName() + " is unknown");
        }
        return Enum.valueOf(type, wire.name());
    }

    public static DocumentClock clock(DataSourceClock clock) {
        return DocumentClock.newBuilder()
                .setInterval(interval(clock.interval()))
                .setCurrentTime(clock.currentTime().toTaiNanos())
                .setMultiplier(clock.multiplier())
                .setRange(DocumentClock.Range.valueOf(clock.range().name()))
                .setStep(DocumentClock.Step.valueOf(clock.step().name()))
                .build();
    }

    public static DataSourceClock clock(DocumentClock wire) {
        TimeInterval<Void> interval = interval(wire.getInterval());
        if (!Double.isFinite(wire.getMultiplier())) {
            throw new IllegalArgumentException("the multiplier is " + wire.getMultiplier());
        }
        return new DataSourceClock(
                interval,
                wire.hasCurrentTime() ? JulianDate.ofTaiNanos(wire.getCurrentTime()) : interval.start(),
                wire.hasMultiplier() ? wire.getMultiplier() : 1,
                known(DataSourceClock.Range.class, wire.getRange()),
                known(DataSourceClock.Step.class, wire.getStep()));
    }

    public static TrackReply track(Track track) {
        TrackReply.Builder reply = TrackReply.newBuilder().setAxes(axes(track.frame()));
        for (Samples run : track.runs()) {
            TrackRun.Builder wire = reply.addRunsBuilder();
            Arrays.stream(run.taiNanos()).forEach(wire::addTimes);
            Arrays.stream(run.rows()).forEach(wire::addPositions);
        }
        return reply.build();
    }

    public static Track track(TrackReply reply) {
        return new Track(
                requireNonNullElse(frame(reply.getAxes()), ReferenceFrame.FIXED),
                reply.getRunsList().stream()
                        .map(run -> new Samples(
                                IntStream.range(0, run.getTimesCount())
                                        .mapToLong(run::getTimes)
                                        .toArray(),
                                IntStream.range(0, run.getPositionsCount())
                                        .mapToDouble(run::getPositions)
                                        .toArray(),
                                3))
                        .toList());
    }
}
