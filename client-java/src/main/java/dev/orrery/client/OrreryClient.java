package dev.orrery.client;

import dev.orrery.proto.internal.Protocol;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * The way to one server. It is safe for any number of threads. It has one thread of its own, which does all the
 * networking, calls subscribers and completes futures, and which must therefore never be made to wait.
 *
 * <pre>{@code
 * try (OrreryClient client = OrreryClient.connect("http://localhost:7400")) {
 *     Dataset fleet = client.dataset("fleet");
 *     Publisher publisher = fleet.publisher();
 *     publisher.position("truck-7", JulianDate.now(), Cartographic.ofDegrees(8.54, 47.37, 410));
 *     publisher.flush().join();
 * }
 * }</pre>
 */
public final class OrreryClient implements AutoCloseable {
    private final EventLoopGroup group;
    private final Endpoint endpoint;
    private final Map<String, Dataset> datasets = new ConcurrentHashMap<>();

    private OrreryClient(URI server) {
        group = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("orrery-client"), NioIoHandler.newFactory());
        endpoint = new Endpoint(server, group.next());
    }

    /**
     * Makes a client for a server's URL, such as {@code http://localhost:7400}. Connections open when they are first
     * needed, so a server that is out of reach shows in the first request.
     */
    public static OrreryClient connect(String url) {
        return new OrreryClient(Endpoint.parse(url));
    }

    /** A dataset by name. It need not exist yet: the first write creates it. */
    public Dataset dataset(String name) {
        return datasets.computeIfAbsent(Protocol.checkDatasetName(name), unused -> new Dataset(endpoint, name));
    }

    /** Writes a zip of all the server's data as of one instant. The stream is written on the client's thread. */
    public void backUp(OutputStream zip) {
        endpoint.await(
                () -> HttpCall.send(endpoint, HttpMethod.GET, endpoint.server().getRawPath() + "/v1/backup", zip));
    }

    /** Closes the publishers, which wait for their last answers, then ends all connections and the thread. */
    @Override
    public void close() {
        datasets.values().forEach(Dataset::close);
        datasets.clear();
        var ended = group.shutdownGracefully(0, 5, TimeUnit.SECONDS);
        if (!endpoint.loop().inEventLoop()) {
            ended.awaitUninterruptibly();
        }
    }
}
