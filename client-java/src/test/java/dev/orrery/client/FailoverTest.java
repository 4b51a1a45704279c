package dev.orrery.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.orrery.client.ScriptedServer.Request;
import dev.orrery.entity.Entity;
import dev.orrery.geo.Cartesian3;
import dev.orrery.server.OrreryServer;
import dev.orrery.time.JulianDate;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A client that is given several servers. */
class FailoverTest {
    private static final JulianDate START = JulianDate.parse("2025");
    private static final PublisherOptions BATCH_EACH = PublisherOptions.DEFAULT.withBatch(1, Duration.ZERO);

    private final List<AutoCloseable> opened = new ArrayList<>();
    private final AtomicInteger turnedDown = new AtomicInteger();

    private <T extends AutoCloseable> T open(T resource) {
        opened.add(0, resource);
        return resource;
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    private Dataset dataset(String... servers) {
        return open(OrreryClient.connect(String.join(",", servers))).dataset("d");
    }

    private OrreryServer node() throws IOException {
        return open(OrreryServer.builder().port(0).startInMemory());
    }

    private String stopped() throws IOException {
        try (OrreryServer server = node()) {
            return server.url();
        }
    }

    private String refusing(int status) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            turnedDown.incrementAndGet();
            byte[] problem = ("{\"detail\":\"refused with " + status + "\"}").getBytes(UTF_8);
            exchange.sendResponseHeaders(status, problem.length);
            exchange.getResponseBody().write(problem);
            exchange.close();
        });
        server.start();
        open(() -> server.stop(0));
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static CompletableFuture<Void> report(Dataset dataset, String id) {
        return dataset.publisher(BATCH_EACH).position(id, START, new Cartesian3(7e6, 0, 0));
    }

    @Test
    void serversThatAreAwayUnreadyOrWithoutTheDatasetArePassedOverOnce() throws IOException {
        String[] servers = {stopped(), refusing(503), refusing(421), node().url()};
        Dataset publishing = dataset(servers);
        report(publishing, "a").join();
        assertThat(publishing.state(START).entity("a")).isPresent();
        assertThat(turnedDown).hasValue(2);

        assertThat(dataset(servers).info().entities()).isEqualTo(1);
        CompletableFuture<Integer> seen = new CompletableFuture<>();
        dataset(servers).subscribe(Subscription.from(START), frame -> seen.complete(frame.size()));
        assertThat(seen.join()).isEqualTo(1);
    }

    @Test
    void fileGoesWholeToTheFirstServerThatAsksForIt() throws IOException {
        byte[] csv = "id,time,lon,lat\na,2025-01-01T00:00:00Z,8,47\n".getBytes(UTF_8);
        IngestReport report = dataset(stopped(), node().url()).ingest(new ByteArrayInputStream(csv), Map.of());
        assertThat(report.samples()).isEqualTo(1);
    }

    @Test
    void refusalThatAnyServerWouldGiveIsNotTakenElsewhere() throws IOException {
        Dataset dataset = dataset(refusing(403), refusing(503));
        assertThatThrownBy(dataset::info).hasMessage("refused with 403");
        assertThatThrownBy(report(dataset, "a")::join).hasRootCauseMessage("refused with 403");
        assertThat(turnedDown).hasValue(2);
    }

    @Test
    void whenNoServerWillDoEachReasonIsGiven() throws IOException {
        String away = stopped();
        assertThatThrownBy(dataset(refusing(421), away)::info)
                .hasMessageStartingWith("refused with 421; cannot reach " + away);
        assertThatThrownBy(report(dataset(refusing(421), refusing(421)), "a")::join)
                .cause()
                .isInstanceOfSatisfying(
                        OrreryException.class,
                        refusal -> assertThat(refusal.status()).isEqualTo(421));
    }

    @Test
    void unansweredBatchesMoveWithTheirPublisherAndNumbers() throws InterruptedException {
        ScriptedServer first = open(new ScriptedServer());
        ScriptedServer second = open(new ScriptedServer());
        Publisher publisher = dataset(first.url(), second.url()).publisher(BATCH_EACH);
        List.of("a", "b", "c").forEach(id -> publisher.set(id, Entity.NAME, id));
        first.next().acknowledge();
        List<Request> unanswered = List.of(first.next(), first.next());
        unanswered.get(0).channel().close();

        Request refused = second.next();
        assertThat(List.of(
                        refused.message().getPublish(), second.next().message().getPublish()))
                .isEqualTo(unanswered.stream()
                        .map(request -> request.message().getPublish())
                        .toList());
        refused.refuse(503);
        for (Request earlier : unanswered) {
            Request again = first.next();
            assertThat(again.message().getPublish()).isEqualTo(earlier.message().getPublish());
            again.acknowledge();
        }
        publisher.flush().join();
    }

    @Test
    void subscriberLeavesANodeThatCannotServeItYetAndLaterOneThatStops() throws Exception {
        ScriptedServer recovering = open(new ScriptedServer());
        OrreryServer first = node();
        OrreryServer second = node();
        report(dataset(first.url()), "on-first").join();
        report(dataset(second.url()), "on-second").join();
        CompletableFuture<Boolean> before = new CompletableFuture<>();
        CompletableFuture<Boolean> after = new CompletableFuture<>();
        dataset(recovering.url(), first.url(), second.url())
                .subscribe(Subscription.from(START).speed(0), frame -> {
                    before.complete(frame.toState().entity("on-first").isPresent());
                    if (frame.followsReconnect()) {
                        after.complete(frame.toState().entity("on-second").isPresent());
                    }
                });
        recovering.next().refuse(503);
        assertThat(before.join()).isTrue();
        first.close();
        assertThat(after.join()).isTrue();
    }

    @Test
    void nodeThatFallsSilentIsLeftAfterTheTimeOut() throws InterruptedException {
        ScriptedServer silent = open(new ScriptedServer());
        ScriptedServer other = open(new ScriptedServer());
        OrreryClient client = open(OrreryClient.builder(silent.url() + "," + other.url())
                .silenceTimeout(Duration.ofMillis(600))
                .connect());
        CompletableFuture<Void> sent = report(client.dataset("d"), "a");
        silent.next().channel().config().setAutoRead(false);
        other.next().acknowledge();
        sent.join();
    }
}
