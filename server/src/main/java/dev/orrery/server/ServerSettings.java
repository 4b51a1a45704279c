package dev.orrery.server;

import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.archive.CacheBudget;
import dev.orrery.server.internal.cluster.KafkaJournal;
import dev.orrery.server.internal.disk.DataDirectory;
import dev.orrery.server.internal.disk.Disk;
import dev.orrery.server.internal.journal.Durability;
import dev.orrery.server.internal.journal.Journal;
import dev.orrery.server.internal.journal.Ledgers;
import dev.orrery.server.internal.journal.LocalJournal;
import dev.orrery.server.internal.source.feed.FeedSpec;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What {@link OrreryServer.Builder} has been told, and the defaults. */
final class ServerSettings {
    String host = "127.0.0.1";
    int port = 7400;
    InstantSource clock = InstantSource.system();
    long cacheBytes = Runtime.getRuntime().maxMemory() / 4;
    Limits limits = Limits.DEFAULT;

    @Nullable
    Cluster cluster;

    Function<DataDirectory, Durability> durability = directory -> new Durability(
            new Disk(directory.storage(), Duration.ofSeconds(1)),
            new CacheBudget(cacheBytes),
            Durability.CHECKPOINT_BYTES,
            Durability.PART_BYTES);
    final AccessSettings access = new AccessSettings();
    final List<FeedSpec> feeds = new ArrayList<>();

    Journal journal(Ledgers ledgers) {
        return cluster == null
                ? new LocalJournal(ledgers, limits)
                : new KafkaJournal(cluster.settings(), ledgers, limits);
    }
}
