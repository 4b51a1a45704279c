package dev.orrery.property;

import static dev.orrery.property.ExtrapolationType.EXTRAPOLATE;
import static dev.orrery.property.InterpolationAlgorithm.GEODESIC;
import static dev.orrery.property.InterpolationAlgorithm.HERMITE;
import static dev.orrery.property.InterpolationAlgorithm.LAGRANGE;
import static dev.orrery.property.InterpolationAlgorithm.MONOTONE;
import static dev.orrery.property.InterpolationOptions.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.geo.Cartesian3;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;

class SampledPropertyTest {
    private static final JulianDate EPOCH = JulianDate.parse("2025");

    private static JulianDate at(double seconds) {
        return EPOCH.plusSeconds(seconds);
    }

    private static SampledProperty<Double> numbers(InterpolationOptions options, double... packed) {
        SampledProperty<Double> property = new SampledProperty<>(Packable.NUMBER);
        property.setOptions(options);
        property.addPacked(EPOCH, packed);
        return property;
    }

    @net.jqwik.api.Property(seed = "5", tries = 60)
    void orderOfArrivalDoesNotMatter(@ForAll long seed, @ForAll InterpolationAlgorithm algorithm) {
        Random random = new Random(seed);
        List<double[]> samples = new ArrayList<>();
        for (double time = 0; samples.size() < 400; time += 0.1 + 10 * random.nextDouble()) {
            samples.add(new double[] {time, 7e6 + random.nextGaussian(), 1e4 * random.nextGaussian(), time});
        }
        List<SampledProperty<Cartesian3>> properties = new ArrayList<>();
        for (int order = 0; order < 3; order++) {
            SampledProperty<Cartesian3> property = new SampledProperty<>(Packable.CARTESIAN3);
            property.setOptions(DEFAULT.withAlgorithm(algorithm, 5)
                    .withMaximumGap(Duration.ofSeconds(9))
                    .withForward(EXTRAPOLATE, Duration.ofSeconds(3)));
            samples.forEach(sample -> property.addPacked(EPOCH, sample));
            properties.add(property);
            if (order == 0) {
                Collections.reverse(samples);
            } else {
                Collections.shuffle(samples, random);
            }
        }
        for (int i = 0; i < 100; i++) {
            JulianDate time = at(2200 * random.nextDouble() - 10);
            assertThat(properties)
                    .extracting(property -> property.valueAt(time))
                    .containsOnly(properties.get(0).valueAt(time));
        }
    }

    @net.jqwik.api.Property(seed = "6", tries = 40)
    void additionsAndRemovalsAgreeWithASortedMap(@ForAll long seed) {
        Random random = new Random(seed);
        SampledProperty<Double> property = numbers(DEFAULT);
        TreeMap<Integer, Double> model = new TreeMap<>();
        for (int step = 0; step < 3000; step++) {
            int time = random.nextInt(1500);
            if (random.nextInt(200) == 0) {
                int end = time + random.nextInt(400);
                assertThat(property.removeSamples(TimeInterval.closedOpen(at(time), at(end))))
                        .isEqualTo(!model.subMap(time, end).isEmpty());
                model.subMap(time, end).clear();
            } else {
                property.addSample(at(time), (double) step);
                model.put(time, (double) step);
            }
        }
        assertThat(Arrays.stream(property.samples(TimeInterval.ALL, 9999).rows())
                        .boxed())
                .containsExactlyElementsOf(model.values());
        model.forEach((time, value) -> assertThat(property.valueAt(at(time))).isEqualTo(value));
    }

    @Test
    void lagrangeOfTheHighestDegreeFollowsASine() {
        SampledProperty<Double> property = numbers(DEFAULT.withAlgorithm(LAGRANGE, 19));
        IntStream.range(0, 60).forEach(i -> property.addSample(at(i * 900), 2.6e7 * Math.sin(i * 0.13)));
        assertThat(property.valueAt(at(30.37 * 900))).isCloseTo(2.6e7 * Math.sin(30.37 * 0.13), within(1e-7));
    }

    @Test
    void hermiteUsesEveryDerivative() {
        SampledProperty<Double> fifthPower = new SampledProperty<>(Packable.NUMBER, 2);
        fifthPower.setOptions(DEFAULT.withAlgorithm(HERMITE, 5));
        fifthPower.addSamples(
                List.of(at(1), at(3)), List.of(1.0, 243.0), List.of(List.of(5.0, 20.0), List.of(405.0, 540.0)));
        assertThat(fifthPower.valueAt(at(2))).isCloseTo(32, within(1e-12));
    }

    @Test
    void monotoneUsesWeightedHarmonicSlopes() {
        // Secants 1, 2 and 1 over steps 1, 2 and 3: slopes 9 / (5 + 2) and 15 / (4 + 7), worked out by hand.
        SampledProperty<Double> property = numbers(DEFAULT.withAlgorithm(MONOTONE), 0, 0, 1, 1, 3, 5, 6, 8);
        assertThat(property.valueAt(at(2))).isCloseTo(3 + (9.0 / 7 - 15.0 / 11) / 4, within(1e-12));
    }

    @net.jqwik.api.Property(seed = "7", tries = 200)
    void monotoneStaysBetweenItsNeighbours(@ForAll long seed) {
        Random random = new Random(seed);
        double[] times = random.doubles(5, 0, 100).sorted().toArray();
        double[] values = random.doubles(5, -9, 9).toArray();
        SampledProperty<Double> property = numbers(DEFAULT.withAlgorithm(MONOTONE));
        IntStream.range(0, 5).forEach(i -> property.addSample(at(times[i]), values[i]));
        for (int i = 0; i < 4; i++) {
            assertThat(property.valueAt(at(random.nextDouble(times[i], times[i + 1]))))
                    .isBetween(Math.min(values[i], values[i + 1]) - 1e-9, Math.max(values[i], values[i + 1]) + 1e-9);
        }
    }

    @Test
    void silenceIsExtrapolatedThenHeldThenNothing() {
        SampledProperty<Double> property = numbers(
                DEFAULT.withForward(EXTRAPOLATE, Duration.ofSeconds(10))
                        .withStaleDuration(Duration.ofSeconds(60))
                        .withMaximumGap(Duration.ofSeconds(100)),
                0,
                0,
                1,
                1,
                500,
                7);
        List<JulianDate> times = DoubleStream.of(-1, 0, 0.5, 11, 71, 72, 501)
                .mapToObj(SampledPropertyTest::at)
                .toList();
        assertThat(times).map(property::valueAt).containsExactly(null, 0.0, 0.5, 11.0, 11.0, null, 7.0);
        assertThat(times)
                .map(property::qualityAt)
                .containsExactly(
                        null,
                        Quality.MEASURED,
                        Quality.INTERPOLATED,
                        Quality.EXTRAPOLATED,
                        Quality.HELD,
                        null,
                        Quality.HELD);
        assertThat(property.unchangedAround(at(30))).isEqualTo(TimeInterval.closed(at(11).plusNanos(1), at(71)));
    }

    @Test
    void samplesFiveCenturiesApartStillInterpolate() {
        SampledProperty<Double> property = numbers(DEFAULT, -8e9, 0, 8e9, 16);
        assertThat(property.valueAt(at(7e9))).isCloseTo(15, within(1e-9));
    }

    @Test
    void geodesicBetweenAntipodesStaysOnTheSurface() {
        SampledProperty<Cartesian3> property = new SampledProperty<>(Packable.CARTESIAN3);
        property.setOptions(DEFAULT.withAlgorithm(GEODESIC));
        property.addSamples(
                List.of(at(0), at(4)), List.of(Cartesian3.ofDegrees(10, 0, 0), Cartesian3.ofDegrees(-170, 0, 0)));
        assertThat(property.valueAt(at(1)).distanceTo(Cartesian3.ofDegrees(10, 45, 0)))
                .isLessThan(1e-3);
    }

    @Test
    void refusedSamplesChangeNothingAndRaiseNoEvent() {
        SampledProperty<Double> property = numbers(DEFAULT, 0, 1);
        AtomicInteger events = new AtomicInteger();
        property.onChange(events::incrementAndGet);
        assertThatThrownBy(() -> property.addPacked(EPOCH, 1, 2, 2, Double.NaN)).hasMessage("sample 1 holds NaN");
        assertThatThrownBy(() -> property.addPacked(EPOCH, 1, 2, 3)).hasMessageContaining("3 numbers");
        assertThatThrownBy(() -> property.addSample(JulianDate.parse("1600"), 1.0))
                .hasMessageContaining("1708");
        assertThat(property.size()).isEqualTo(1);
        assertThat(events).hasValue(0);
        property.addPacked(EPOCH, 1, 2, 2, 3);
        assertThat(events).hasValue(1);
    }

    @Test
    void anyPackableTypeCanBeSampled() {
        record Wind(double east, double north) {}
        SampledProperty<Wind> wind = new SampledProperty<>(
                Packable.of(2, w -> new double[] {w.east(), w.north()}, (a, i) -> new Wind(a[i], a[i + 1])));
        wind.addSamples(List.of(at(0), at(2)), List.of(new Wind(0, 4), new Wind(2, 0)));
        assertThat(wind.valueAt(at(1))).isEqualTo(new Wind(1, 2));
    }

    @Test
    void copiesOfTheSameSamplesAreEqual() {
        SampledProperty<Double> numbers = new SampledProperty<>(Packable.NUMBER);
        numbers.addPacked(JulianDate.parse("2025"), 0, 1, 10, 2);

        assertThat(numbers.samples(TimeInterval.ALL, 2))
                .isEqualTo(numbers.samples(TimeInterval.ALL, 2))
                .hasSameHashCodeAs(numbers.samples(TimeInterval.ALL, 2))
                .isNotEqualTo(numbers.samples(TimeInterval.ALL, 1));
    }
}
