package dev.orrery.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.orrery.client.Dataset;
import dev.orrery.client.OrreryClient;
import dev.orrery.client.Subscription;
import dev.orrery.entity.EntityState;
import dev.orrery.entity.State;
import dev.orrery.geo.Cartesian3;
import dev.orrery.server.OrreryServer;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a receiver's socket, through the server, to a subscriber of the Java client. */
@Timeout(20)
class FeedToSubscriberTest {
    private static final InstantSource NOON = InstantSource.fixed(Instant.parse("2024-03-13T12:00:00Z"));

    /** The receiver drops its connection in the middle of a line, and sends the next a byte at a time. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sbs | 4B1A2C    | MSG,3,1,1,4B1A2C,1,2024/03/13,12:00:00.000,,,,1000,,,47.5,8.25,,,0,0,0,0 | 3C0001    | MSG,3,,,3C0001,,,,,,,1000,,,48.5,9.25,,,,,, | 304.8
            ais | 211000001 | !AIVDM,1,1,,A,139>Jh@0000UhwPK;P800?wp0000,0*7B | 211000002 | !AIVDM,1,1,,A,139>JhP0000bEuPKh7p00?wp0000,0*0F | 0
            """)
    void positionsArriveBeforeAndAfterADroppedConnection(
            String format, String firstId, String first, String secondId, String second, double height)
            throws Exception {
        try (ServerSocket receiver = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                OrreryServer server = OrreryServer.builder()
                        .port(0)
                        .clock(NOON)
                        .feed("d=" + format + "+tcp://127.0.0.1:" + receiver.getLocalPort())
                        .startInMemory();
                OrreryClient client = OrreryClient.connect(server.url())) {
            Dataset dataset = client.dataset("d");
            dataset.ingest(
                    new ByteArrayInputStream("[{\"id\":\"document\",\"version\":\"1.0\"}]".getBytes(UTF_8)), Map.of());
            BlockingQueue<State> frames = new LinkedBlockingQueue<>();
            dataset.subscribe(Subscription.live().rate(50).tolerance(0.01), frame -> frames.add(frame.toState()));

            try (Socket connection = receiver.accept()) {
                connection.getOutputStream().write((first + "\r\n" + second.substring(0, 25)).getBytes(UTF_8));
            }
            assertThat(await(frames, firstId).distanceTo(Cartesian3.ofDegrees(8.25, 47.5, height)))
                    .isLessThan(0.05);
            try (Socket connection = receiver.accept()) {
                connection.setTcpNoDelay(true);
                for (byte next : (second + "\n").getBytes(UTF_8)) {
                    connection.getOutputStream().write(next);
                }
                assertThat(await(frames, secondId).distanceTo(Cartesian3.ofDegrees(9.25, 48.5, height)))
                        .isLessThan(0.05);
                String status;
                do {
                    try (InputStream reply =
                            URI.create(server.url() + "/v1/feeds").toURL().openStream()) {
                        status = new String(reply.readAllBytes(), UTF_8);
                    }
                } while (!status.contains("\"samples\":2"));
                assertThat(status)
                        .contains("\"state\":\"connected\"", "\"connects\":2", "\"lines\":2", "\"skipped\":0");
            }
        }
    }

    private static Cartesian3 await(BlockingQueue<State> frames, String id) throws InterruptedException {
        Optional<Cartesian3> position = Optional.empty();
        while (position.isEmpty()) {
            position = frames.take().entity(id).map(EntityState::position);
        }
        return position.get();
    }
}
