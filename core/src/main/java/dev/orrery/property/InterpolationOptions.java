package dev.orrery.property;

import static java.util.Objects.requireNonNull;

import java.time.Duration;

/**
 * How a {@link SampledProperty} fills in between and beyond its samples. Start from {@link #DEFAULT}.
 *
 * @param degree of the polynomial, for Lagrange and Hermite
 * @param forwardDuration how long the forward rule applies; zero, as in CZML, means without end
 * @param backwardDuration likewise, before the first sample
 * @param maximumGap a longer gap splits the samples: no window spans it, and the forward rule applies inside it. Zero
 *     means that no gap does
 * @param staleDuration how much longer the last value is held, once the forward rule has ended
 */
public record InterpolationOptions(
        InterpolationAlgorithm algorithm,
        int degree,
        ExtrapolationType forwardType,
        Duration forwardDuration,
        ExtrapolationType backwardType,
        Duration backwardDuration,
        Duration maximumGap,
        Duration staleDuration) {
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

    public InterpolationOptions {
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
    }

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

    public InterpolationOptions withForward(ExtrapolationType type, Duration duration) {
        return new InterpolationOptions(
                algorithm, degree, type, duration, backwardType, backwardDuration, maximumGap, staleDuration);
    }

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
}
