package dev.orrery.server.internal.store;

import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import io.netty.util.concurrent.DefaultEventExecutorGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.EventExecutorGroup;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/**
 * All datasets, and the threads that own them. A name always maps to the same thread, so whatever is asked of one
 * dataset happens in the order of asking, across its creation and deletion too. Callers bound what they have waiting.
 */
public final class Datasets implements AutoCloseable {
    private final Limits limits;
    private final Map<String, Dataset> byName = new ConcurrentHashMap<>();
    private final Semaphore room;
    private final EventExecutorGroup group = new DefaultEventExecutorGroup(
            2 * Runtime.getRuntime().availableProcessors(), new DefaultThreadFactory("orrery-dataset"));
    private final List<EventExecutor> threads =
            StreamSupport.stream(group.spliterator(), false).toList();

    public Datasets(Limits limits) {
        this.limits = limits;
        this.room = new Semaphore(limits.datasets());
    }

    public EventExecutor threadOf(String name) {
        return threads.get(Math.floorMod(name.hashCode(), threads.size()));
    }

    public List<String> names() {
        return byName.keySet().stream().sorted().toList();
    }

    /** Only on the dataset's thread. */
    public Dataset require(String name) {
        Dataset dataset = byName.get(name);
        if (dataset == null) {
            throw Refused.notFound("there is no dataset " + Text.quote(name) + "; the first write creates it");
        }
        return dataset;
    }

    /** Runs work on a dataset's thread. The future fails if there is no such dataset. */
    public <T> CompletableFuture<T> read(String name, Function<Dataset, T> work) {
        return CompletableFuture.supplyAsync(() -> work.apply(require(name)), threadOf(name));
    }

    /** Validates a batch on the calling thread, which throws {@link Refused} if it is bad, and then applies it. */
    public CompletableFuture<List<String>> write(String name, Batch batch) {
        return write(name, BatchValidator.validate(batch, limits));
    }

    /** Applies edits whole or not at all, creating the dataset if need be. Completes with warnings. */
    public CompletableFuture<List<String>> write(String name, List<Edit> edits) {
        return CompletableFuture.supplyAsync(
                () -> byName.containsKey(name) ? require(name).apply(edits) : create(name, edits), threadOf(name));
    }

    private List<String> create(String name, List<Edit> edits) {
        Dataset dataset = new Dataset(name, limits);
        List<String> warnings = dataset.apply(edits);
        if (!room.tryAcquire()) {
            throw Refused.overLimit("the number of datasets", limits.datasets());
        }
        byName.put(name, dataset);
        return warnings;
    }

    public CompletableFuture<Dataset> delete(String name) {
        return read(name, dataset -> {
            byName.remove(name);
            room.release();
            dataset.close(new Refused(410, "the dataset " + Text.quote(name) + " was deleted"));
            return dataset;
        });
    }

    /** Finishes the work that is waiting, and tells every listener that the server is stopping. */
    @Override
    public void close() {
        byName.forEach((name, dataset) ->
                threadOf(name).execute(() -> dataset.close(new Refused(503, "the server is shutting down"))));
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
