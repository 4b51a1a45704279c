package dev.orrery.property;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link SampledProperty} fills in between and beyond its samples. Immutable: start from {@link #DEFAULT}, and each
 * {@code with} method returns a changed copy, or throws {@link IllegalArgumentException} for a negative argument.
 */
public final class InterpolationOptions {
    /** CZML's defaults: linear, with no value beyond the samples. */
    public static final InterpolationOptions DEFAULT = new InterpolationOptions(
            InterpolationAlgorithm.LINEAR,
            1,
            ExtrapolationType.NONE,
            Duration.ZERO,
            ExtrapolationType.NONE,
            Duration.ZERO,
            Duration.ZERO,
            Duration.ZERO);

    private final InterpolationAlgorithm algorithm;
    private final int degree;
    private final ExtrapolationType forwardType;
    private final Duration forwardDuration;
    private final ExtrapolationType backwardType;
    private final Duration backwardDuration;
    private final Duration maximumGap;
    private final Duration staleDuration;

    private InterpolationOptions(
            InterpolationAlgorithm algorithm,
            int degree,
            ExtrapolationType forwardType,
            Duration forwardDuration,
            ExtrapolationType backwardType,
            Duration backwardDuration,
            Duration maximumGap,
            Duration staleDuration) {
        requireNonNull(algorithm, "algorithm");
        requireNonNull(forwardType, "forwardType");
        requireNonNull(backwardType, "backwardType");
        if (degree < 0) {
            throw new IllegalArgumentException("the degree must not be negative");
        }
        if (forwardDuration.isNegative()
                || backwardDuration.isNegative()
                || maximumGap.isNegative()
                || staleDuration.isNegative()) {
            throw new IllegalArgumentException("a duration must not be negative");
        }
        this.algorithm = algorithm;
        this.degree = degree;
        this.forwardType = forwardType;
        this.forwardDuration = forwardDuration;
        this.backwardType = backwardType;
        this.backwardDuration = backwardDuration;
        this.maximumGap = maximumGap;
        this.staleDuration = staleDuration;
    }

    public InterpolationAlgorithm algorithm() {
        return algorithm;
    }

    /** Of the polynomial, for Lagrange and Hermite. */
    public int degree() {
        return degree;
    }

    /** What there is after the last sample. */
    public ExtrapolationType forwardType() {
        return forwardType;
    }

    /** How long the forward rule applies. Zero, as in CZML, means without end. */
    public Duration forwardDuration() {
        return forwardDuration;
    }

    /** What there is before the first sample. */
    public ExtrapolationType backwardType() {
        return backwardType;
    }

    /** How long the backward rule applies. Zero means without end. */
    public Duration backwardDuration() {
        return backwardDuration;
    }

    /** A longer gap splits the samples: no window spans it, and the forward rule applies in it. Zero means none does. */
    public Duration maximumGap() {
        return maximumGap;
    }

    /** How much longer the last value is held, once the forward rule has ended. */
    public Duration staleDuration() {
        return staleDuration;
    }

    /** Keeps the degree, which is at first 1. */
    public InterpolationOptions withAlgorithm(InterpolationAlgorithm newAlgorithm) {
        return withAlgorithm(newAlgorithm, degree);
    }

    public InterpolationOptions withAlgorithm(InterpolationAlgorithm newAlgorithm, int newDegree) {
        return new InterpolationOptions(
                newAlgorithm,
                newDegree,
                forwardType,
                forwardDuration,
                backwardType,
                backwardDuration,
                maximumGap,
                staleDuration);
    }

    /** Sets {@link #forwardType} and {@link #forwardDuration}. */
    public InterpolationOptions withForward(ExtrapolationType type, Duration duration) {
        return new InterpolationOptions(
                algorithm, degree, type, duration, backwardType, backwardDuration, maximumGap, staleDuration);
    }

    /** Sets {@link #backwardType} and {@link #backwardDuration}. */
    public InterpolationOptions withBackward(ExtrapolationType type, Duration duration) {
        return new InterpolationOptions(
                algorithm, degree, forwardType, forwardDuration, type, duration, maximumGap, staleDuration);
    }

    public InterpolationOptions withMaximumGap(Duration gap) {
        return new InterpolationOptions(
                algorithm, degree, forwardType, forwardDuration, backwardType, backwardDuration, gap, staleDuration);
    }

    public InterpolationOptions withStaleDuration(Duration duration) {
        return new InterpolationOptions(
                algorithm, degree, forwardType, forwardDuration, backwardType, backwardDuration, maximumGap, duration);
    }

    /** How many samples one window takes, where there are enough. */
    int windowSize(int derivatives) {
        return switch (algorithm) {
            case LINEAR, GEODESIC -> 2;
            case LAGRANGE -> Math.max(2, degree + 1);
            case HERMITE -> Math.max(2, (degree + 1) / (derivatives + 1));
            case MONOTONE -> 4;
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InterpolationOptions that
                && algorithm == that.algorithm
                && degree == that.degree
                && forwardType == that.forwardType
                && forwardDuration.equals(that.forwardDuration)
                && backwardType == that.backwardType
                && backwardDuration.equals(that.backwardDuration)
                && maximumGap.equals(that.maximumGap)
                && staleDuration.equals(that.staleDuration);
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                algorithm,
                degree,
                forwardType,
                forwardDuration,
                backwardType,
                backwardDuration,
                maximumGap,
                staleDuration);
    }

    @Override
    public String toString() {
        return "InterpolationOptions[algorithm=" + algorithm + ", degree=" + degree + ", forwardType=" + forwardType
                + ", forwardDuration=" + forwardDuration + ", backwardType=" + backwardType + ", backwardDuration="
                + backwardDuration + ", maximumGap=" + maximumGap + ", staleDuration=" + staleDuration + "]";
    }
}
