package dev.orrery.client;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Packable;
import dev.orrery.property.Reference;
import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.internal.Tuple;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.Definition;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.proto.v1.Shape;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends updates to a dataset, in order, in batches that each apply whole or not at all. A batch goes when it is full,
 * 10 ms after its first update, or on {@link #flush}. Safe for any number of threads.
 *
 * <p>At most 16 MiB wait for acknowledgement. Beyond that a call blocks until the server has caught up, or throws
 * {@link IllegalStateException} if it is made from a listener, which must not block.
 */
public final class Publisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);
    private static final int FULL_BATCH_BYTES = 1 << 16;
    private static final int MOST_UNACKNOWLEDGED_BYTES = 16 << 20;
    private static final int LINGER_MILLIS = 10;
    private static final int CLOSING_SECONDS = 10;
    private static final String POSITION = Entity.POSITION.path();
    private static final OpenBatch.Column DEGREES =
            new OpenBatch.Column(POSITION, Shape.SHAPE_DEGREES, 0, Axes.AXES_UNSPECIFIED);
    private static final OpenBatch.Column CARTESIANS =
            new OpenBatch.Column(POSITION, Shape.SHAPE_CARTESIAN3, 0, Axes.AXES_UNSPECIFIED);

    private final Dataset dataset;
    private final Consumer<Publisher> onClose;

    private OpenBatch batch = new OpenBatch();
    private boolean timerRunning;
    private long unacknowledgedBytes;
    /** Follows the batches since the last flush. It ends with the last of them, and holds the first failure. */
    private CompletableFuture<@Nullable Void> sinceFlush = CompletableFuture.completedFuture(null);

    private boolean failureLogged;
    private boolean closed;

    Publisher(Dataset dataset, Consumer<Publisher> onClose) {
        this.dataset = dataset;
        this.onClose = onClose;
    }

    /** A position sample. Unless told otherwise, an entity moves between these over the surface. */
    public void position(String id, JulianDate time, Cartographic place) {
        sample(DEGREES, id, time, new double[] {place.longitudeDegrees(), place.latitudeDegrees(), place.height()});
    }

    /** An Earth-fixed position sample. Unless told otherwise, an entity moves between these in straight lines. */
    public void position(String id, JulianDate time, Cartesian3 position) {
        sample(CARTESIANS, id, time, Packable.CARTESIAN3.pack(position));
    }

    /**
     * A position sample with its velocity, in metres a second. An entity's samples must all have one or all lack it,
     * and be in one frame: the other kind replaces them.
     */
    public void position(String id, JulianDate time, Cartesian3 position, Cartesian3 velocity, ReferenceFrame frame) {
        sample(new OpenBatch.Column(POSITION, Shape.SHAPE_CARTESIAN3, 1, Wire.axes(frame)), id, time, new double[] {
            position.x(), position.y(), position.z(), velocity.x(), velocity.y(), velocity.z()
        });
    }

    /**
     * Many position samples with no object for each: one id, one time in the terms of {@link JulianDate#toTaiNanos},
     * and Earth-fixed x, y and z.
     */
    public void positions(String[] ids, long[] taiNanos, double[] xyz) {
        columns(CARTESIANS, ids, taiNanos, xyz);
    }

    /** Like {@link #positions}, with longitude and latitude in degrees, and height. */
    public void positionsInDegrees(String[] ids, long[] taiNanos, double[] longitudeLatitudeHeight) {
        columns(DEGREES, ids, taiNanos, longitudeLatitudeHeight);
    }

    /** A sample of any property that can be interpolated. */
    public <T> void sample(String id, PropertyKey<T> key, JulianDate time, T value) {
        Object stored = value instanceof Number number ? (Object) number.doubleValue() : value;
        Tuple<?> tuple = Tuple.ofValue(stored);
        if (tuple == null) {
            throw new IllegalArgumentException(
                    key + " cannot be sampled with a " + value.getClass().getSimpleName() + "; set it for an interval");
        }
        sample(new OpenBatch.Column(key.path(), tuple.shape(), 0, Axes.AXES_UNSPECIFIED), id, time, tuple.pack(stored));
    }

    /** Makes a property constant, replacing what it was. */
    public <T> void set(String id, PropertyKey<T> key, T value) {
        assign(
                id,
                key,
                null,
                Definition.newBuilder().setConstant(Values.toWire(value)).build());
    }

    /** Gives a property a value inside an interval, and leaves it as it was outside. */
    public <T> void set(String id, PropertyKey<T> key, TimeInterval<?> interval, T value) {
        assign(
                id,
                key,
                interval,
                Definition.newBuilder().setConstant(Values.toWire(value)).build());
    }

    /** Makes a property follow another, which need not exist yet. */
    public void setReference(String id, PropertyKey<?> key, Reference target) {
        assign(
                id,
                key,
                null,
                Definition.newBuilder().setReference(target.toString()).build());
    }

    /** Makes an entity face the way it is moving. */
    public void orientAlongVelocity(String id) {
        assign(
                id,
                Entity.ORIENTATION,
                null,
                Definition.newBuilder().setVelocityOf("#" + POSITION).build());
    }

    /** Sets how a property's samples are interpolated, before or after there are any. */
    public void setInterpolation(String id, PropertyKey<?> key, InterpolationOptions options) {
        edit(
                id,
                64,
                builder -> builder.add(SampleColumns.newBuilder()
                        .setPath(key.path())
                        .addEntities(builder.handle(id))
                        .setInterpolation(Wire.interpolation(options))));
    }

    public void setAvailability(String id, TimeIntervalCollection<?> availability) {
        edit(id, 20 * availability.size(), builder -> builder.setAvailability(id, availability));
    }

    public void delete(String id) {
        edit(id, 0, builder -> builder.remove(id, null, null));
    }

    /** Deletes a property. The key of a kind of graphics deletes all of theirs. */
    public void delete(String id, PropertyKey<?> key) {
        edit(id, key.path().length(), builder -> builder.remove(id, key, null));
    }

    public void delete(String id, PropertyKey<?> key, TimeInterval<?> span) {
        edit(id, key.path().length(), builder -> builder.remove(id, key, span));
    }

    private void assign(String id, PropertyKey<?> key, @Nullable TimeInterval<?> interval, Definition definition) {
        edit(
                id,
                key.path().length() + definition.getSerializedSize(),
                builder -> builder.add(builder.assignment(id, key, interval).setDefinition(definition)));
    }

    private synchronized void edit(String id, int size, Consumer<BatchBuilder> edit) {
        awaitRoom();
        batch.edit(id, size, edit);
        added();
    }

    private synchronized void sample(OpenBatch.Column column, String id, JulianDate time, double[] row) {
        awaitRoom();
        batch.sample(column, id, time.toTaiNanos(), row, 0, row.length);
        added();
    }

    private synchronized void columns(OpenBatch.Column column, String[] ids, long[] taiNanos, double[] rows) {
        if (taiNanos.length != ids.length || rows.length != 3L * ids.length) {
            throw new IllegalArgumentException(
                    ids.length + " ids need as many times and three times as many numbers, not " + taiNanos.length
                            + " and " + rows.length);
        }
        for (int i = 0; i < ids.length; i++) {
            awaitRoom();
            batch.sample(column, ids[i], taiNanos[i], rows, 3 * i, 3);
            added();
        }
    }

    private synchronized void awaitRoom() {
        while (!closed && unacknowledgedBytes > MOST_UNACKNOWLEDGED_BYTES) {
            if (dataset.loop().inEventLoop()) {
                throw new IllegalStateException(
                        "the publisher's buffer is full, and a listener must not wait for room");
            }
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new OrreryException("interrupted while waiting for the server to catch up", e);
            }
        }
        if (closed) {
            throw new IllegalStateException("the publisher is closed");
        }
    }

    private synchronized void added() {
        if (batch.bytes() >= FULL_BATCH_BYTES) {
            send();
        } else if (!timerRunning) {
            timerRunning = true;
            dataset.loop().schedule(this::sendAfterLingering, LINGER_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private synchronized void sendAfterLingering() {
        timerRunning = false;
        send();
    }

    private synchronized void send() {
        int bytes = batch.bytes();
        if (bytes == 0) {
            return;
        }
        Batch full = batch.build();
        batch = new OpenBatch();
        unacknowledgedBytes += bytes;
        CompletableFuture<ServerMessage> answer = dataset.request(
                        ClientMessage.newBuilder().setPublish(full))
                .whenComplete((reply, failure) -> answered(bytes, reply, failure));
        CompletableFuture<@Nullable Void> earlier = sinceFlush;
        sinceFlush = answer.handle((reply, failure) -> true)
                .thenCompose(settled -> earlier)
                .thenCompose(fine -> answer)
                .thenAccept(reply -> {});
    }

    private synchronized void answered(int bytes, @Nullable ServerMessage reply, @Nullable Throwable failure) {
        unacknowledgedBytes -= bytes;
        notifyAll();
        if (reply != null) {
            reply.getAcknowledgement()
                    .getWarningsList()
                    .forEach(warning -> LOG.warn("{}: {}", dataset.name(), Text.printable(warning)));
        }
        // A feed that never flushes must still hear of it, though not for each batch of an outage.
        if (failure != null && !failureLogged) {
            LOG.warn("{}: a batch was not acknowledged: {}", dataset.name(), failure.getMessage());
        }
        failureLogged = failure != null;
    }

    /**
     * Sends what is waiting. The future completes when every batch so far has been answered. It fails with an {@link
     * OrreryException} if one since the last flush was refused or lost its connection; later batches still go.
     */
    public synchronized CompletableFuture<@Nullable Void> flush() {
        send();
        CompletableFuture<@Nullable Void> result = sinceFlush;
        sinceFlush = result.exceptionally(reported -> null);
        return result.copy();
    }

    /**
     * Flushes, and waits up to ten seconds for the answers unless it is called from a listener.
     *
     * @throws OrreryException if the flush fails or does not finish
     */
    @Override
    public void close() {
        CompletableFuture<?> flushed;
        synchronized (this) {
            flushed = flush();
            closed = true;
            notifyAll();
        }
        onClose.accept(this);
        try {
            if (!dataset.loop().inEventLoop()) {
                flushed.orTimeout(CLOSING_SECONDS, TimeUnit.SECONDS).join();
            }
        } catch (CompletionException e) {
            throw e.getCause() instanceof OrreryException failure
                    ? failure
                    : new OrreryException("the server did not acknowledge the last batches in time", e);
        }
    }

    void closeWithClient() {
        try {
            close();
        } catch (OrreryException e) {
            LOG.warn("{}: closed with batches unacknowledged: {}", dataset.name(), e.getMessage());
        }
    }
}
