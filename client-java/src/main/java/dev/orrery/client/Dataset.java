package dev.orrery.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.orrery.entity.State;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.Track;
import dev.orrery.proto.internal.States;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.DatasetReply;
import dev.orrery.proto.v1.Document;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.proto.v1.StateReply;
import dev.orrery.proto.v1.TrackRequest;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.QueryStringEncoder;
import io.netty.handler.stream.ChunkedStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A named set of entities on a server. Its publishers, subscribers and track requests share one websocket. Methods
 * that return no future wait for the server, and throw {@link OrreryException} if it refuses or is out of reach.
 */
public final class Dataset {
    private static final int UPLOAD_CHUNK_BYTES = 1 << 18;

    private final Endpoint endpoint;
    private final String name;
    private final AtomicLong lastId = new AtomicLong();
    private final Set<Publisher> publishers = ConcurrentHashMap.newKeySet();
    private final Set<Subscriber> subscribers = ConcurrentHashMap.newKeySet();
    private @Nullable Connection connection;

    Dataset(Endpoint endpoint, String name) {
        this.endpoint = endpoint;
        this.name = name;
    }

    public String name() {
        return name;
    }

    /** A new publisher, which is closed with the client at the latest. */
    public Publisher publisher() {
        Publisher publisher = new Publisher(this, publishers::remove);
        publishers.add(publisher);
        return publisher;
    }

    /**
     * Starts a stream of frames. The listener runs on the client's thread, and a frame is valid only until it returns.
     * If it is slow the server skips frames, and if it throws the subscription ends.
     */
    public Subscriber subscribe(Subscription subscription, Consumer<Frame> listener) {
        Subscriber subscriber = new Subscriber(connection(), nextId(), listener, subscribers::remove);
        subscribers.add(subscriber);
        subscriber.change(subscription);
        return subscriber;
    }

    /** An entity's path over a span, within a tolerance, in the frame that its positions were given in. */
    public CompletableFuture<Track> track(String id, TimeInterval<?> span, double toleranceMetres) {
        return track(id, span, toleranceMetres, Axes.AXES_UNSPECIFIED);
    }

    public CompletableFuture<Track> track(
            String id, TimeInterval<?> span, double toleranceMetres, ReferenceFrame frame) {
        return track(id, span, toleranceMetres, Wire.axes(frame));
    }

    private CompletableFuture<Track> track(String id, TimeInterval<?> span, double toleranceMetres, Axes axes) {
        TrackRequest.Builder request = TrackRequest.newBuilder()
                .setEntity(id)
                .setSpan(Wire.interval(span))
                .setTolerance(toleranceMetres)
                .setAxes(axes);
        return request(ClientMessage.newBuilder().setTrack(request)).thenApply(reply -> Wire.track(reply.getTrack()));
    }

    /** The exact state now, by the server's clock. */
    public State state() {
        return States.fromWire(get("/state", Map.of(), StateReply.parser()));
    }

    /** The exact state at a time. */
    public State state(JulianDate time) {
        return new State(
                time,
                States.fromWire(get("/state", Map.of("time", time.toString()), StateReply.parser()))
                        .entities());
    }

    public DatasetInfo info() {
        DatasetReply reply = get("", Map.of(), DatasetReply.parser());
        Document document = reply.getDocument();
        return new DatasetInfo(
                reply.getEntities(),
                reply.hasSpan() ? Wire.interval(reply.getSpan()) : null,
                document.hasName() ? document.getName() : null,
                document.hasClock() ? Wire.clock(document.getClock()) : null);
    }

    /** Imports a file, whole or not at all. Its format is recognised from its content. */
    public IngestReport ingest(Path file) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            return ingest(content, Map.of());
        }
    }

    /**
     * Imports a file's content, which is read on the client's thread.
     *
     * @param options those of the ingest route, such as {@code entity} or {@code altitudeUnit}
     */
    public IngestReport ingest(InputStream content, Map<String, String> options) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        endpoint.await(() -> HttpCall.send(
                endpoint,
                HttpMethod.POST,
                uri("/ingest", options),
                new ChunkedStream(content, UPLOAD_CHUNK_BYTES),
                body));
        IngestReply reply = parse(IngestReply.parser(), body);
        return new IngestReport(reply.getEntities(), reply.getSamples(), reply.getSkipped(), reply.getWarningsList());
    }

    /** Writes all the data out in a format, such as {@code czml}. The stream is written on the client's thread. */
    public void export(String format, OutputStream out) {
        endpoint.await(() -> HttpCall.send(endpoint, HttpMethod.GET, uri("/export", Map.of("format", format)), out));
    }

    /** Keeps samples for this long by the server's clock, or with null for ever. It creates the dataset if need be. */
    public void setRetention(@Nullable Duration retention) {
        byte[] settings =
                ("{\"retentionSeconds\":" + (retention == null ? null : Wire.seconds(retention)) + "}").getBytes(UTF_8);
        endpoint.await(() -> HttpCall.send(
                endpoint,
                HttpMethod.PUT,
                uri("", Map.of()),
                new ChunkedStream(new ByteArrayInputStream(settings)),
                OutputStream.nullOutputStream()));
    }

    /** Removes the dataset and all its data. */
    public void delete() {
        endpoint.await(
                () -> HttpCall.send(endpoint, HttpMethod.DELETE, uri("", Map.of()), OutputStream.nullOutputStream()));
    }

    private <T> T get(String route, Map<String, String> parameters, Parser<T> parser) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        endpoint.await(() -> HttpCall.send(endpoint, HttpMethod.GET, uri(route, parameters), body));
        return parse(parser, body);
    }

    private <T> T parse(Parser<T> parser, ByteArrayOutputStream body) {
        try {
            return parser.parseFrom(body.toByteArray());
        } catch (InvalidProtocolBufferException e) {
            throw new OrreryException(
                    "the answer of " + endpoint.server() + " cannot be read; is it an Orrery server?", e);
        }
    }

    private String uri(String route, Map<String, String> parameters) {
        QueryStringEncoder uri = new QueryStringEncoder(endpoint.path(name) + route);
        parameters.forEach(uri::addParam);
        return uri.toString();
    }

    EventLoop loop() {
        return endpoint.loop();
    }

    CompletableFuture<ServerMessage> request(ClientMessage.Builder message) {
        return connection().request(message.setId(nextId()).build());
    }

    private long nextId() {
        return lastId.incrementAndGet();
    }

    /** After a connection is lost, the next request opens another. */
    private synchronized Connection connection() {
        if (connection == null || connection.hasEnded()) {
            connection = new Connection(endpoint);
            connection.open(name);
        }
        return connection;
    }

    void close() {
        subscribers.forEach(Subscriber::close);
        publishers.forEach(Publisher::closeWithClient);
    }
}
