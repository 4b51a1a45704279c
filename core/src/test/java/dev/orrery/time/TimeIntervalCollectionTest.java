package dev.orrery.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.orrery.testing.ReferenceCases;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimeIntervalCollectionTest {
    private static JulianDate at(double seconds) {
        return JulianDate.parse("2020").plusSeconds(seconds);
    }

    private static TimeInterval<String> interval(JsonNode row) {
        return new TimeInterval<>(
                at(row.get("start").asInt()),
                at(row.get("stop").asInt()),
                row.get("isStartIncluded").asBoolean(),
                row.get("isStopIncluded").asBoolean(),
                row.path("data").textValue());
    }

    private static TimeInterval<String> closed(int start, int stop, String data) {
        return TimeInterval.closed(at(start), at(stop)).withData(data);
    }

    @Test
    void agreesWithTheReferenceSequences() {
        assertThat(ReferenceCases.read("intervals")).hasSize(400).allSatisfy(row -> {
            TimeIntervalCollection<String> collection = new TimeIntervalCollection<>();
            for (JsonNode step : row.get("operations")) {
                if (step.get("op").asText().equals("add")) {
                    collection.add(interval(step));
                } else {
                    collection.remove(interval(step));
                }
            }
            assertThat(collection)
                    .containsExactlyElementsOf(row.get("result")
                            .valueStream()
                            .map(TimeIntervalCollectionTest::interval)
                            .toList());
        });
    }

    /** Cell 2n is the instant n, and cell 2n + 1 the open span after it. */
    private static String[] fillAtRandom(TimeIntervalCollection<String> collection, Random random) {
        String[] cells = new String[41];
        AtomicInteger events = new AtomicInteger();
        collection.onChange(events::incrementAndGet);
        for (int step = 0; step < 12; step++) {
            int first = random.nextInt(41);
            int last = Math.min(40, first + random.nextInt(-1, 14));
            String data = random.nextInt(4) == 0 ? null : "" + random.nextInt(3);
            TimeInterval<String> span =
                    new TimeInterval<>(at(first >> 1), at((last + 1) >> 1), first % 2 == 0, last % 2 == 0, data);
            String[] before = cells.clone();
            Arrays.fill(cells, first, last + 1, data);
            boolean changed = data == null ? collection.remove(span) : collection.add(span);
            assertThat(changed).isEqualTo(!Arrays.equals(before, cells));
            assertThat(events.getAndSet(0)).isEqualTo(changed ? 1 : 0);
        }
        return cells;
    }

    private static void assertMatches(TimeIntervalCollection<String> collection, String[] cells) {
        int runs = 0;
        for (int i = 0; i < cells.length; i++) {
            runs += cells[i] != null && (i == 0 || !cells[i].equals(cells[i - 1])) ? 1 : 0;
            JulianDate time = at(i / 2.0);
            assertThat(collection.findData(time)).isEqualTo(cells[i]);
            assertThat(collection.indexOf(time)).isEqualTo(cells[i] == null ? ~runs : runs - 1);
            assertThat(collection.intervalOrGapAt(time).contains(time)).isTrue();
        }
        assertThat(collection.size()).isEqualTo(runs);
    }

    @Property(seed = "4", tries = 500)
    void agreesWithABruteForceModel(@ForAll long seed) {
        Random random = new Random(seed);
        TimeIntervalCollection<String> left = new TimeIntervalCollection<>();
        TimeIntervalCollection<String> right = new TimeIntervalCollection<>();
        String[] a = fillAtRandom(left, random);
        String[] b = fillAtRandom(right, random);
        assertMatches(left, a);
        assertMatches(
                left.intersect(right),
                IntStream.range(0, 41).mapToObj(i -> b[i] == null ? null : a[i]).toArray(String[]::new));
        assertMatches(
                left.intersect(right, String::concat),
                IntStream.range(0, 41)
                        .mapToObj(i -> a[i] == null || b[i] == null ? null : a[i] + b[i])
                        .toArray(String[]::new));
        assertThat(left)
                .allSatisfy(interval -> assertThat(left.findByEnds(interval)).isEqualTo(interval));
    }

    @Test
    void reportsItsEndsAndFindsByThem() {
        TimeIntervalCollection<String> collection =
                new TimeIntervalCollection<>(List.of(closed(0, 10, "a"), closed(10, 20, "b")));
        assertThat(collection.start()).contains(at(0));
        assertThat(collection.stop()).contains(at(20));
        assertThat(collection.findByEnds(at(0), at(10)).data()).isEqualTo("a");
        assertThat(collection.findByEnds(closed(0, 10, "a"))).isNull();
        assertThat(collection.intersect(closed(12, 30, "x"))).isEqualTo(TimeIntervalCollection.of(closed(12, 20, "b")));
        collection.clear();
        assertThat(collection.span()).isEmpty();
    }

    @Test
    void intervalsReadAndWriteIso8601() {
        TimeInterval<Void> day = TimeInterval.parse("2024-02-28/2024-02-29T12:00Z");
        assertThat(day.toIso8601()).isEqualTo("2024-02-28T00:00:00Z/2024-02-29T12:00:00Z");
        assertThat(TimeInterval.parse("2024-02-28/P1,5D"))
                .isEqualTo(day)
                .isEqualTo(TimeInterval.parse("P1DT12H/2024-02-29T12"));
        assertThat(TimeInterval.parse(TimeInterval.ALL.toIso8601())).isEqualTo(TimeInterval.ALL);
        assertThatThrownBy(() -> TimeInterval.parse("2024")).hasMessageContaining("start/stop");
    }

    @Test
    void monthsAreThoseOfTheCalendarAtTheOffsetWritten() {
        TimeInterval<Void> march = TimeInterval.parse("2024-03-01T00:00+02:00/2024-04-01T00:00+02:00");
        assertThat(TimeInterval.parse("2024-03-01T00:00+02:00/P1M")).isEqualTo(march);
        assertThat(TimeInterval.parse("P1M/2024-04-01T00:00+02:00")).isEqualTo(march);
        assertThat(IntervalSequence.parse("2024-03-01T00:00+02:00/P2M/P1M").build())
                .extracting(interval -> interval.stop().toString())
                .containsExactly("2024-03-31T22:00:00Z", "2024-04-30T22:00:00Z");
    }

    @Test
    void durationFromInsideALeapSecondIsElapsedTime() {
        assertThat(TimeInterval.parse("2016-12-31T23:59:60.5Z/PT0.2S").stop()).hasToString("2016-12-31T23:59:60.7Z");
        assertThat(TimeInterval.parse("PT1S/2016-12-31T23:59:60.5Z").start()).hasToString("2016-12-31T23:59:59.5Z");
        assertThat(IntervalSequence.parse("2016-12-31T23:59:60Z/2017-01-01T00:00:01Z/PT0.5S")
                        .build())
                .hasSize(4);
    }

    @Test
    void monthlyStepsKeepToTheEndOfTheMonth() {
        assertThat(IntervalSequence.parse("2024-01-31/2024-04-15/P1M").build())
                .extracting(interval -> interval.stop().toGregorianDate().format("MM-dd"))
                .containsExactly("02-29", "03-31", "04-15");
        assertThatThrownBy(() -> IntervalSequence.parse("2024/2025/1 month")).hasMessageContaining("duration");
    }

    @Test
    void leadingAndTrailingIntervalsTakeTheExcludedEnds() {
        TimeIntervalCollection<Integer> all = IntervalSequence.ofDurations(at(0), List.of("PT10S", "PT1M"))
                .excludingStart()
                .withLeadingInterval()
                .withTrailingInterval()
                .build();
        assertThat(Stream.of(at(0), at(5), at(10), at(70), at(71)).map(all::findData))
                .containsExactly(0, 1, 2, 2, 3);
        assertThat(all.span()).contains(TimeInterval.ALL);
        assertThat(IntervalSequence.ofOffsets(at(0), List.of("PT0S", "PT10S", "PT70S"))
                        .excludingStop()
                        .build())
                .isEqualTo(IntervalSequence.ofDates(List.of(at(0), at(10), at(70)))
                        .excludingStop()
                        .build())
                .hasSize(2);
    }
}
