package dev.orrery.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.entity.BillboardGraphics;
import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.LabelGraphics;
import dev.orrery.entity.PathGraphics;
import dev.orrery.entity.PointGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.State;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.ExtrapolationType;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Packable;
import dev.orrery.property.Quality;
import dev.orrery.property.Samples;
import dev.orrery.property.Track;
import dev.orrery.server.OrreryServer;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientTest {
    private static final JulianDate START = JulianDate.parse("2025");

    private OrreryServer server;
    private OrreryClient client;
    private Dataset fleet;
    private Publisher publisher;

    @BeforeEach
    void start() throws IOException {
        server = OrreryServer.builder()
                .port(0)
                .clock(InstantSource.fixed(START.plusSeconds(5).toInstant()))
                .startInMemory();
        client = OrreryClient.connect(server.url());
        fleet = client.dataset("fleet");
        publisher = fleet.publisher();
        publisher.position("truck", START, Cartographic.ofDegrees(8, 0, 0));
        publisher.position("truck", START.plusSeconds(10), Cartographic.ofDegrees(9, 0, 0));
        publisher.flush().join();
    }

    @AfterEach
    void stop() {
        client.close();
        server.close();
    }

    @Test
    void replayStartsExactlyWhereAskedAndCanBeMoved() throws InterruptedException {
        BlockingQueue<State> states = new LinkedBlockingQueue<>();
        BlockingQueue<State> starts = new LinkedBlockingQueue<>();
        try (Subscriber subscriber = fleet.subscribe(
                Subscription.from(START.plusSeconds(2)).speed(2).rate(100),
                frame -> (frame.isDiscontinuous() ? starts : states).add(frame.toState()))) {
            assertThat(starts.take().time()).isEqualTo(START.plusSeconds(2));
            State later = states.take();
            assertThat(later.time()).isGreaterThan(START.plusSeconds(2));
            assertThat(later.entities()
                            .get(0)
                            .position()
                            .distanceTo(
                                    fleet.state(later.time()).entities().get(0).position()))
                    .isLessThan(0.01);
            subscriber.change(Subscription.live());
            assertThat(starts.take().entities().get(0).cartographic().longitudeDegrees())
                    .isCloseTo(8.5, within(1e-6));
        }
    }

    @Test
    void framesSayWhoEnteredChangedAndLeft() throws InterruptedException {
        BlockingQueue<String> news = new LinkedBlockingQueue<>();
        fleet.subscribe(Subscription.live().rate(100), frame -> {
            frame.forEachLeft((id, slot) -> news.add("left " + id));
            frame.forEachEntered(entity -> news.add("entered " + entity.id()));
            frame.forEachChanged(entity -> news.add("changed " + entity.get(LabelGraphics.TEXT)));
        });
        assertThat(news.take()).isEqualTo("entered truck");
        publisher.set("truck", LabelGraphics.TEXT, "T-7");
        assertThat(news.take()).isEqualTo("changed T-7");
        publisher.delete("truck");
        assertThat(news.take()).isEqualTo("left truck");
    }

    @Test
    void liveFeedCoastsThenHoldsWithNoSetUp() {
        assertThat(Stream.of(15, 600)
                        .map(second -> fleet.state(START.plusSeconds(second))
                                .entities()
                                .get(0)
                                .quality()))
                .containsExactly(Quality.EXTRAPOLATED, Quality.HELD);
        assertThat(fleet.state(START.plusSeconds(700)).entities().get(0).position())
                .isNull();
        assertThat(fleet.state().entities().get(0).hasGraphics(PathGraphics.KEY))
                .isTrue();
    }

    @Test
    void updatesKeepTheirOrderWithinABatch() {
        publisher.sample("truck", PointGraphics.PIXEL_SIZE, START, 1.0);
        publisher.delete("truck");
        publisher.setInterpolation(
                "truck",
                Entity.POSITION,
                InterpolationOptions.DEFAULT.withBackward(ExtrapolationType.HOLD, Duration.ZERO));
        publisher.positions(
                new String[] {"truck"}, new long[] {START.plusSeconds(1).toTaiNanos()}, new double[] {1, 2, 3});
        publisher.set("truck", BillboardGraphics.SCALE, TimeInterval.closed(START, START), 2.0);
        publisher.sample("truck", PropertyKey.custom("fuel"), START, 40);
        publisher.flush().join();
        EntityState truck = fleet.state(START).entity("truck").orElseThrow();
        assertThat(truck.position()).isEqualTo(new Cartesian3(1, 2, 3));
        assertThat(truck.values()).isEqualTo(Map.of(BillboardGraphics.SCALE, 2.0, PropertyKey.custom("fuel"), 40.0));
    }

    @Test
    void refusedBatchFailsItsFlushAndTheStreamGoesOn() {
        publisher.position("ghost", START, Cartographic.ofDegrees(0, 200, 0));
        assertThatThrownBy(publisher.flush()::join)
                .cause()
                .isInstanceOf(OrreryException.class)
                .hasMessageContaining("entity 'ghost'")
                .hasMessageContaining("latitude 200");
        publisher.set("bus", Entity.NAME, "Bus");
        publisher.flush().join();
        assertThat(fleet.info().entities()).isEqualTo(2);
    }

    @Test
    void manyThreadsPublishMoreThanTheBufferHolds() {
        IntStream.range(0, 4)
                .mapToObj(thread -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 5000)
                                .forEach(i -> publisher.set(thread + "/" + i, Entity.DESCRIPTION, "x".repeat(1000))),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
        publisher.flush().join();
        assertThat(fleet.info().entities()).isEqualTo(20_001);
    }

    @Test
    void trackFollowsTheSurface() {
        Samples run = fleet.track("truck", TimeInterval.closed(START, START.plusSeconds(10)), 5)
                .join()
                .runs()
                .get(0);
        assertThat(run.size()).isBetween(8, 40);
        assertThat(Cartographic.of(Packable.CARTESIAN3.unpack(run.rows(), 9)).height())
                .isCloseTo(0, within(1e-6));
        assertThatThrownBy(fleet.track("bus", TimeInterval.ALL, 5)::join).hasMessageContaining("no entity 'bus'");
    }

    @Test
    void followedTrackIsCorrectedByALateSample() throws InterruptedException {
        BlockingQueue<Track> tracks = new LinkedBlockingQueue<>();
        fleet.followTrack(
                "truck",
                Duration.ofSeconds(4),
                Duration.ZERO,
                Subscription.live().tolerance(1e4),
                tracks::add);
        assertThat(tracks.take().runs().get(0).taiNanos())
                .containsExactly(
                        START.plusSeconds(1).toTaiNanos(), START.plusSeconds(5).toTaiNanos());
        publisher.position("truck", START.plusSeconds(3), Cartographic.ofDegrees(8.3, 1, 0));
        assertThat(tracks.take().runs().get(0).taiNanos()).hasSize(3);
    }

    @Test
    void flowSendsOnlyWhatIsAskedForAndKeepsTheChangesBetween() throws InterruptedException {
        BlockingQueue<Object> signals = new LinkedBlockingQueue<>();
        Flow.Publisher<List<String>> entering = fleet.flow(Subscription.live().rate(100), frame -> {
            List<String> ids = new ArrayList<>();
            frame.forEachEntered(entity -> ids.add(entity.id()));
            return ids;
        });
        entering.subscribe(new Flow.Subscriber<>() {
            @Override
            public void onSubscribe(Flow.Subscription subscription) {
                signals.add(subscription);
            }

            @Override
            public void onNext(List<String> ids) {
                signals.add(ids);
            }

            @Override
            public void onError(Throwable failure) {
                signals.add(failure);
            }

            @Override
            public void onComplete() {
                signals.add("complete");
            }
        });
        Flow.Subscription subscription = (Flow.Subscription) signals.take();
        subscription.request(1);
        assertThat(signals.take()).isEqualTo(List.of("truck"));
        publisher.set("bus", Entity.NAME, "Bus").join();
        CountDownLatch frames = new CountDownLatch(3);
        fleet.subscribe(Subscription.live().rate(100), frame -> frames.countDown());
        frames.await();
        assertThat(signals).isEmpty();
        subscription.request(1);
        assertThat(signals.take()).isEqualTo(List.of("bus"));
        subscription.request(0);
        assertThat(signals.take()).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, -0.1})
    void stateBetweenFramesFollowsTheServers(double speed) throws InterruptedException {
        RecentFrames recent = new RecentFrames(3);
        CountDownLatch frames = new CountDownLatch(5);
        fleet.subscribe(Subscription.from(START.plusSeconds(5)).speed(speed).rate(100), frame -> {
            if (frames.getCount() > 0) {
                recent.accept(frame);
                frames.countDown();
            }
        });
        frames.await();
        TimeInterval<Void> span = recent.span().orElseThrow();
        JulianDate time = span.start().plusSeconds(0.3 * span.start().secondsUntil(span.stop()));
        Cartesian3 blended = recent.stateAt(time).entities().get(0).position();
        assertThat(blended.distanceTo(fleet.state(time).entities().get(0).position()))
                .isLessThan(0.02);
        List<Cartesian3> visited = new ArrayList<>();
        recent.forEachPosition(time, (slot, id, x, y, z) -> visited.add(new Cartesian3(x, y, z)));
        assertThat(visited).containsExactly(blended);
        assertThat(recent.stateAt(START).entities().get(0).position())
                .isEqualTo(recent.stateAt(span.start()).entities().get(0).position());
    }

    @Test
    void entitiesAndSamplesAreListedAcrossPages() {
        int count = 10_500;
        IntStream.range(0, count).forEach(i -> {
            publisher.set("e" + i, Entity.NAME, "");
            publisher.sample("truck", PointGraphics.PIXEL_SIZE, START.plusSeconds(i), (double) i);
        });
        publisher.flush().join();
        assertThat(fleet.entities().map(EntityInfo::id).toList())
                .hasSize(count + 1)
                .isSorted();
        assertThat(fleet.samples(
                                "truck",
                                PointGraphics.PIXEL_SIZE,
                                TimeInterval.closedOpen(START.plusSeconds(1), START.plusSeconds(count - 1)))
                        .map(Sample::value)
                        .toList())
                .hasSize(count - 2)
                .startsWith(1.0)
                .isSorted();
    }

    @Test
    void infoGivesTheRetentionAndACopyKeepsIt() throws IOException {
        Duration century = Duration.ofDays(36_500).plusMillis(500);
        assertThat(fleet.info().retention()).isNull();
        fleet.setRetention(century);
        assertThat(fleet.info().retention()).isEqualTo(century);
        fleet.copyTo(client.dataset("copy"));
        assertThat(client.dataset("copy").info().retention()).isEqualTo(century);
        fleet.setRetention(null);
        assertThat(fleet.info().retention()).isNull();
    }

    @Test
    void storedSampleKeepsItsVelocityAndFrame() {
        Cartesian3 position = new Cartesian3(7e6, 0, 0);
        Cartesian3 velocity = new Cartesian3(0, 7500, 0);
        try (Publisher publisher = fleet.publisher()) {
            publisher.position("star-fixed", START, position, velocity, ReferenceFrame.INERTIAL);
            publisher.position("earth-fixed", START, position);
        }
        assertThat(fleet.samples("star-fixed", Entity.POSITION, TimeInterval.ALL))
                .extracting(Sample::time, Sample::value, Sample::velocity, Sample::frame)
                .containsExactly(tuple(START, position, velocity, ReferenceFrame.INERTIAL));
        assertThat(fleet.samples("earth-fixed", Entity.POSITION, TimeInterval.ALL))
                .extracting(Sample::velocity, Sample::frame)
                .containsExactly(tuple(null, ReferenceFrame.FIXED));
    }

    @Test
    void exportImportsAgain() {
        ByteArrayOutputStream czml = new ByteArrayOutputStream();
        fleet.export("czml", czml);
        Dataset copy = client.dataset("copy");
        assertThat(copy.ingest(new ByteArrayInputStream(czml.toByteArray()), Map.of()))
                .extracting(
                        IngestReport::entities, IngestReport::samples, IngestReport::skipped, IngestReport::warnings)
                .containsExactly(1L, 2L, 0L, List.of());
        EntityState original = fleet.state().entities().get(0);
        assertThat(copy.state().entities()).singleElement().satisfies(truck -> {
            assertThat(truck.position()).isEqualTo(original.position());
            assertThat(truck.values()).containsAllEntriesOf(original.values());
        });
        assertThat(copy.info().middle()).contains(START.plusSeconds(5));
    }

    @Test
    void subscriptionEndsWithTheReason() throws InterruptedException {
        assertThatThrownBy(client.dataset("none")
                        .subscribe(Subscription.live(), frame -> {})
                        .ended()::join)
                .hasMessageContaining("no dataset 'none'");
        assertThatThrownBy(fleet.subscribe(Subscription.live(), frame -> fleet.info())
                        .ended()::join)
                .hasMessageContaining("must not wait");
        CountDownLatch running = new CountDownLatch(1);
        Subscriber subscriber = fleet.subscribe(Subscription.live(), frame -> running.countDown());
        running.await();
        fleet.delete();
        assertThatThrownBy(subscriber.ended()::join).hasMessageContaining("was deleted");
    }

    @Test
    void serverOutOfReachIsOneClearLine() {
        server.close();
        assertThatThrownBy(fleet::state).hasMessage("cannot reach " + server.url() + ": Connection refused");
        assertThatThrownBy(fleet.subscribe(Subscription.live(), frame -> {}).ended()::join)
                .hasMessageContaining("cannot reach " + server.url());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OrreryClient.connect("localhost:7400"))
                .withMessageContaining("http://");
    }

    @Test
    void emptyListOfIdsIsRefusedAndDoesNotMeanEveryEntity() {
        assertThatThrownBy(() -> Subscription.live().ids()).hasMessageContaining("at least one id");
        assertThatThrownBy(() -> Subscription.live().idPrefixes()).hasMessageContaining("at least one prefix");
    }
}
