package dev.orrery.property;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.EarthOrientation;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Quaterniond;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrackTest {
    private static final JulianDate EPOCH = JulianDate.parse("2025");
    private static final EarthOrientation SPIN =
            time -> Quaternion.of(new Quaterniond().rotateZ(-7.29e-5 * EPOCH.secondsUntil(time)));
    private static final TimeIntervalCollection<Void> ALWAYS = TimeIntervalCollection.of(TimeInterval.ALL);

    private final SampledProperty<Cartesian3> samples = new SampledProperty<>(Packable.CARTESIAN3);

    @Test
    void straightWeekIsAFewPoints() {
        IntStream.range(0, 1008).forEach(i -> samples.addPacked(EPOCH, i * 600, 7e6, i * 50, 0));
        assertThat(Track.of(samples, ALWAYS, 1, null, SPIN).runs())
                .singleElement()
                .satisfies(run -> assertThat(run.size()).isBetween(2, 4));
    }

    @Test
    void breaksAtGapsAndJumps() {
        samples.addPacked(EPOCH, 0, 7e6, 0, 0, 1, 7e6, 1, 0, 100, 7e6, 500, 0, 101, 7e6, 501, 0);
        InterpolationOptions gapped = InterpolationOptions.DEFAULT.withMaximumGap(Duration.ofSeconds(10));
        TimeIntervalCollection<Void> span =
                TimeIntervalCollection.of(TimeInterval.closed(EPOCH.plusSeconds(0.5), EPOCH.plusSeconds(101)));
        for (InterpolationOptions options :
                List.of(gapped, gapped.withForward(ExtrapolationType.HOLD, Duration.ZERO))) {
            samples.setOptions(options);
            assertThat(Track.of(samples, span, 0.1, null, SPIN).runs())
                    .extracting(run -> run.rows()[1])
                    .containsExactly(0.5, 500.0);
        }
    }

    @ParameterizedTest
    @EnumSource(ReferenceFrame.class)
    void orbitStaysWithinTheToleranceInEitherFrame(ReferenceFrame frame) {
        samples.setOptions(InterpolationOptions.DEFAULT.withAlgorithm(InterpolationAlgorithm.LAGRANGE, 5));
        IntStream.range(0, 21)
                .forEach(i -> samples.addPacked(EPOCH, i * 300, 7e6 * Math.cos(i * 0.32), 0, 7e6 * Math.sin(i * 0.32)));
        Property<Cartesian3> orbit = InertialProperty.position(samples, SPIN);
        Samples run = Track.of(orbit, ALWAYS, 100, frame, SPIN).runs().get(0);
        SampledProperty<Cartesian3> chords = new SampledProperty<>(Packable.CARTESIAN3);
        chords.addColumns(run.taiNanos(), run.rows(), 0, run.size());
        for (int second = 0; second <= 6000; second += 7) {
            JulianDate time = EPOCH.plusSeconds(second);
            assertThat(chords.valueAt(time).distanceTo((frame == ReferenceFrame.FIXED ? orbit : samples).valueAt(time)))
                    .isLessThan(100);
        }
        assertThat(run.size()).isLessThan(1500);
    }

    @Test
    void endlessTrackIsRefused() {
        Property<Cartesian3> star = InertialProperty.position(new ConstantProperty<>(new Cartesian3(4e7, 0, 0)), SPIN);
        assertThatThrownBy(() -> Track.of(star, ALWAYS, 1, ReferenceFrame.FIXED, SPIN))
                .hasMessageContaining("shorter span");
    }
}
