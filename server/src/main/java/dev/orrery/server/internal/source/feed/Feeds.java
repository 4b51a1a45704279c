package dev.orrery.server.internal.source.feed;

import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Limits;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The running feeds of one server. */
public final class Feeds implements AutoCloseable {
    /** Where the batches go. */
    @FunctionalInterface
    public interface Store {
        /** Must not block. It may throw {@link Refused}, or fail with it. */
        CompletableFuture<?> write(String dataset, Batch batch);
    }

    private final List<Feed> feeds = new ArrayList<>();

    /** Starts them all or none. Throws {@link IOException}, with a message of one line, if one cannot listen. */
    public Feeds(List<FeedSpec> specs, Store store, Limits limits, InstantSource clock) throws IOException {
        try {
            for (FeedSpec spec : specs) {
                Feed feed = new Feed(spec, store, limits, clock);
                feeds.add(feed);
                feed.start();
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** Safe for any thread, and no older than a feed's last flush. */
    public List<FeedStatus> statuses() {
        return feeds.stream().map(Feed::status).toList();
    }

    @Override
    public void close() {
        feeds.forEach(Feed::close);
    }
}
