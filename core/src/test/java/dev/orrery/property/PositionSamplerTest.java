package dev.orrery.property;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.EarthOrientation;
import dev.orrery.geo.Quaternion;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import org.joml.Quaterniond;
import org.junit.jupiter.api.Test;

class PositionSamplerTest {
    private static final JulianDate EPOCH = JulianDate.parse("2025");
    private static final EarthOrientation SPIN =
            time -> Quaternion.of(new Quaterniond().rotateZ(-7.29e-5 * EPOCH.secondsUntil(time)));

    private static <T> T pick(Random random, T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static Property<Cartesian3> randomPosition(Random random, int depth) {
        int kind = random.nextInt(depth == 0 ? 8 : 5);
        if (kind == 0) {
            return new ConstantProperty<>(new Cartesian3(7e6, random.nextDouble(), 0));
        }
        if (kind == 5) {
            return InertialProperty.position(randomPosition(random, 1), SPIN);
        }
        if (kind == 6) {
            return new CallbackProperty<>(time -> new Cartesian3(7e6, EPOCH.secondsUntil(time), 0));
        }
        if (kind == 7) {
            CompositeProperty<Cartesian3> composite = new CompositeProperty<>();
            random.ints(3, 0, 30)
                    .forEach(start -> composite
                            .intervals()
                            .add(TimeInterval.closed(EPOCH.plusSeconds(start), EPOCH.plusSeconds(start + 9))
                                    .withData(randomPosition(random, 1))));
            return composite;
        }
        int derivatives = random.nextInt(2);
        SampledProperty<Cartesian3> samples = new SampledProperty<>(Packable.CARTESIAN3, derivatives);
        samples.setOptions(InterpolationOptions.DEFAULT
                .withAlgorithm(pick(random, InterpolationAlgorithm.values()), random.nextInt(6))
                .withForward(pick(random, ExtrapolationType.values()), Duration.ofSeconds(random.nextInt(3)))
                .withBackward(pick(random, ExtrapolationType.values()), Duration.ofSeconds(random.nextInt(3)))
                .withMaximumGap(Duration.ofSeconds(random.nextInt(6)))
                .withStaleDuration(Duration.ofSeconds(random.nextInt(3))));
        for (int i = random.nextInt(20); i > 0; i--) {
            double[] row = random.doubles(4 + 3L * derivatives, -100, 100).toArray();
            row[0] = random.nextInt(40);
            row[1] += 6.4e6;
            samples.addPacked(EPOCH, row);
        }
        return samples;
    }

    @net.jqwik.api.Property(seed = "8", tries = 30)
    void givesWhatThePropertiesGiveThroughStepsSeeksAndEdits(@ForAll long seed) {
        Random random = new Random(seed);
        PositionSampler sampler = new PositionSampler();
        Map<Integer, Property<Cartesian3>> positions = new HashMap<>();
        TimeIntervalCollection<Void> limited =
                TimeIntervalCollection.of(TimeInterval.closedOpen(EPOCH.plusSeconds(5), EPOCH.plusSeconds(25)));
        double seconds = -5;
        for (int tick = 0; tick < 200; tick++) {
            int edited = random.nextInt(30);
            positions.put(edited, randomPosition(random, 0));
            sampler.set(edited, positions.get(edited), edited % 3 == 0 ? limited : null);
            seconds = random.nextInt(30) == 0 ? random.nextInt(-5, 45) : seconds + 0.25;
            JulianDate time = EPOCH.plusSeconds(seconds);
            sampler.evaluate(time);
            positions.forEach((slot, position) -> {
                Quality quality = slot % 3 == 0 && !limited.contains(time) ? null : position.qualityAt(time);
                assertThat(sampler.quality(slot)).isEqualTo(quality);
                if (quality != null) {
                    Cartesian3 expected = position.valueAt(time);
                    assertThat(expected.distanceTo(new Cartesian3(sampler.x(slot), sampler.y(slot), sampler.z(slot))))
                            .isLessThan(1e-14 * expected.magnitude());
                }
            });
        }
    }

    private static void assertGives(PositionSampler sampler, int slot, Property<Cartesian3> position, JulianDate time) {
        Cartesian3 expected = position.valueAt(time);
        boolean same = expected == null
                ? sampler.quality(slot) == null
                : sampler.quality(slot) == position.qualityAt(time)
                        && expected.distanceTo(new Cartesian3(sampler.x(slot), sampler.y(slot), sampler.z(slot)))
                                < 1e-14 * expected.magnitude();
        assertThat(same).as("slot %d at %s", slot, time).isTrue();
    }

    @Test
    void parallelAndPreparedEvaluationGiveTheSameAndCallBackOnlyOnTheCallersThread() {
        Random random = new Random(4);
        List<Property<Cartesian3>> kinds = new ArrayList<>();
        IntStream.range(0, 100).forEach(i -> kinds.add(randomPosition(random, 0)));
        Set<Thread> callingBack = ConcurrentHashMap.newKeySet();
        kinds.add(new CallbackProperty<>(time -> {
            callingBack.add(Thread.currentThread());
            return new Cartesian3(7e6, 0, 0);
        }));
        PositionSampler sampler = new PositionSampler();
        IntStream.range(0, 25_000).forEach(slot -> sampler.set(slot, kinds.get(slot % kinds.size()), null));
        for (int tick = 0; tick < 12; tick++) {
            JulianDate time = EPOCH.plusSeconds(8 + 0.75 * tick);
            sampler.evaluateInParallel(time);
            sampler.prepare(time.plusSeconds(tick % 3 == 0 ? -9 : 0.75));
            for (int slot = tick; slot < sampler.size(); slot += 37) {
                assertGives(sampler, slot, kinds.get(slot % kinds.size()), time);
            }
        }
        assertThat(callingBack).containsOnly(Thread.currentThread());
    }

    @net.jqwik.api.Property(seed = "9", tries = 200)
    void samplesThatAreSaidNotToAffectASlotDoNot(@ForAll long seed) {
        Random random = new Random(seed);
        SampledProperty<Cartesian3> samples = new SampledProperty<>(Packable.CARTESIAN3);
        samples.setOptions(
                InterpolationOptions.DEFAULT.withAlgorithm(pick(random, InterpolationAlgorithm.values()), 3));
        TimeIntervalCollection<Void> until =
                TimeIntervalCollection.of(TimeInterval.closed(EPOCH, EPOCH.plusSeconds(random.nextInt(11, 30))));
        PositionSampler sampler = new PositionSampler();
        JulianDate time = EPOCH.plusSeconds(10.5);
        for (int i = 0; i < 12; i++) {
            int second = random.nextInt(30);
            samples.addPacked(EPOCH, second, 7e6, random.nextInt(999), 0);
            if (!sampler.isUnaffected(0, samples, EPOCH.plusSeconds(second).toTaiNanos())) {
                sampler.set(0, samples, until);
            }
            sampler.evaluate(time);
            assertGives(sampler, 0, samples, time);
        }
    }

    @Test
    void feedAheadOfTheClockLeavesItsSlotAlone() {
        SampledProperty<Cartesian3> samples = new SampledProperty<>(Packable.CARTESIAN3);
        samples.addPacked(EPOCH, 0, 7e6, 0, 0, 1, 7e6, 1, 0);
        PositionSampler sampler = new PositionSampler();
        sampler.set(0, samples, null);
        sampler.evaluate(EPOCH.plusSeconds(0.5));
        assertThat(sampler.isUnaffected(0, samples, EPOCH.plusSeconds(2).toTaiNanos()))
                .isTrue();
        assertThat(sampler.isUnaffected(0, samples, EPOCH.plusSeconds(1).toTaiNanos()))
                .isFalse();
    }
}
