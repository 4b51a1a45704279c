package dev.orrery.render.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.client.DatasetInfo;
import dev.orrery.entity.DataSourceClock;
import dev.orrery.entity.DataSourceClock.Range;
import dev.orrery.entity.DataSourceClock.Step;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import org.junit.jupiter.api.Test;

class PlaybackTest {
    private static final JulianDate NOW = JulianDate.parse("2024-03-20T12:00:00Z");
    private static final TimeInterval<Void> HOUR = TimeInterval.parse("2020-06-30T00:00:00Z/2020-06-30T01:00:00Z");
    private static final JulianDate QUARTER = HOUR.start().plusMinutes(15);
    private static final JulianDate HALF = HOUR.start().plusMinutes(30);

    @Test
    void freshOrTimelessDataIsFollowedLive() {
        assertThat(of(TimeInterval.closed(HOUR.start(), NOW.plusSeconds(-5)), null)
                        .isLive())
                .isTrue();
        assertThat(of(null, null).isLive()).isTrue();
    }

    @Test
    void recordingLoopsInTwoMinutes() {
        assertThat(of(HOUR, null)).isEqualTo(new Playback(HOUR.start(), HALF, 30, HOUR, null));
    }

    @Test
    void czmlClockSetsStartSpeedAndLoop() {
        DataSourceClock clock = new DataSourceClock(HOUR, QUARTER, 60, Range.LOOP_STOP, Step.SYSTEM_CLOCK_MULTIPLIER);

        assertThat(of(HOUR, clock)).isEqualTo(new Playback(QUARTER, HALF, 60, HOUR, null));
    }

    @Test
    void clampedClockPausesAtItsEnd() {
        Playback playback = of(HOUR, new DataSourceClock(HOUR, QUARTER, 60, Range.CLAMPED, Step.TICK_DEPENDENT));

        assertThat(playback.after(HALF)).isEqualTo(playback);
        assertThat(playback.after(HOUR.stop().plusSeconds(1))).isEqualTo(Playback.pausedAt(HOUR.stop()));
    }

    @Test
    void clockWithoutEndsDoesNotLoop() {
        DataSourceClock clock = new DataSourceClock(TimeInterval.ALL, QUARTER, 1, Range.LOOP_STOP, Step.TICK_DEPENDENT);

        assertThat(of(HOUR, clock).loop()).isNull();
    }

    private static Playback of(TimeInterval<Void> span, DataSourceClock clock) {
        return Playback.of(new DatasetInfo(1, span, null, clock), NOW);
    }
}
