package dev.orrery.render.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.orrery.client.DatasetInfos;
import dev.orrery.entity.DataSourceClock;
import dev.orrery.entity.DataSourceClock.Range;
import dev.orrery.entity.DataSourceClock.Step;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ViewerClockTest {
    private static final JulianDate NOW = JulianDate.parse("2024-03-20T12:00:00Z");
    private static final TimeInterval<Void> HOUR = TimeInterval.parse("2020-06-30T00:00:00Z/2020-06-30T01:00:00Z");
    private static final TimeInterval<Void> FRESH = TimeInterval.closed(HOUR.start(), NOW.plusSeconds(-5));
    private static final JulianDate QUARTER = HOUR.start().plusMinutes(15);
    private static final JulianDate HALF = HOUR.start().plusMinutes(30);

    private final List<Playback> asked = new ArrayList<>();

    @Test
    void freshOrTimelessDataIsFollowedLive() {
        assertThat(schedule(FRESH, null).first().isLive()).isTrue();
        assertThat(schedule(null, null).first().isLive()).isTrue();
    }

    @Test
    void recordingLoopsInTwoMinutes() {
        assertThat(schedule(HOUR, null))
                .isEqualTo(new Schedule(new Playback(HOUR.start(), 30, HOUR), Playback.pausedAt(HALF), HOUR, null));
    }

    @Test
    void czmlClockSetsStartSpeedAndLoop() {
        assertThat(schedule(HOUR, czml(HOUR, Range.LOOP_STOP)).first()).isEqualTo(new Playback(QUARTER, 60, HOUR));
    }

    @Test
    void clockWithoutEndsDoesNotLoopAndLeavesTheTimelineToTheData() {
        Schedule schedule = schedule(HOUR, czml(TimeInterval.ALL, Range.LOOP_STOP));

        assertThat(schedule.first().loop()).isNull();
        assertThat(schedule.span()).isEqualTo(HOUR);
    }

    @Test
    void severalRecordingsLoopOverAllTheirTime() {
        TimeInterval<Void> later = TimeInterval.closed(HALF, HALF.plusHours(1));

        Schedule schedule = Schedule.of(List.of(DatasetInfos.of(later, null), DatasetInfos.of(HOUR, null)), NOW);

        assertThat(schedule.first().loop()).isEqualTo(TimeInterval.closed(HOUR.start(), later.stop()));
    }

    @Test
    void pauseSeekAndReverseGoOnFromTheTimeShown() {
        ViewerClock clock = clock(schedule(HOUR, null));
        clock.reach(QUARTER, NOW, HOUR);

        clock.pause();
        clock.seek(HALF);
        clock.setSpeed(-2);
        clock.play();

        assertThat(asked)
                .containsExactly(Playback.pausedAt(QUARTER), Playback.pausedAt(HALF), new Playback(HALF, -2, HOUR));
    }

    @Test
    void seekOutOfTheLoopIsNotPulledBackIntoIt() {
        clock(schedule(HOUR, null)).seek(NOW);

        assertThat(asked).containsExactly(new Playback(NOW, 30, null));
    }

    @Test
    void clampedClockPausesAtItsEndAndPlaysAgainFromItsStart() {
        ViewerClock clock = clock(schedule(HOUR, czml(HOUR, Range.CLAMPED)));

        clock.reach(HALF, NOW, HOUR);
        clock.reach(HOUR.stop().plusSeconds(1), NOW, HOUR);
        clock.play();

        assertThat(asked).containsExactly(Playback.pausedAt(HOUR.stop()), new Playback(HOUR.start(), 60, null));
    }

    @Test
    void replayOfLiveDataGoesLiveOnCatchingUp() {
        ViewerClock clock = clock(schedule(FRESH, null));
        clock.seek(NOW.plusSeconds(-60));
        clock.setSpeed(10);

        clock.reach(NOW.plusSeconds(-1), NOW, FRESH);
        assertThat(clock.isLive()).isFalse();
        clock.reach(NOW.plusSeconds(0.2), NOW, FRESH);

        assertThat(asked).endsWith(Playback.LIVE);
        assertThat(clock.speed()).isEqualTo(1);
    }

    @Test
    void speedMustBeANumberOtherThanZero() {
        ViewerClock clock = clock(schedule(HOUR, null));

        assertThatIllegalArgumentException().isThrownBy(() -> clock.setSpeed(0));
        assertThatIllegalArgumentException().isThrownBy(() -> clock.setSpeed(Double.NaN));
        assertThat(asked).isEmpty();
    }

    private ViewerClock clock(Schedule schedule) {
        return new ViewerClock(schedule, NOW, asked::add);
    }

    private static DataSourceClock czml(TimeInterval<Void> interval, Range range) {
        return new DataSourceClock(interval, QUARTER, 60, range, Step.SYSTEM_CLOCK_MULTIPLIER);
    }

    private static Schedule schedule(TimeInterval<Void> span, DataSourceClock clock) {
        return Schedule.of(List.of(DatasetInfos.of(span, clock)), NOW);
    }
}
