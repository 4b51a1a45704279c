package dev.orrery.client;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Cartographic;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Packable;
import dev.orrery.property.Reference;
import dev.orrery.proto.internal.Tuple;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.Definition;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends updates to a dataset, in order, in batches that each apply whole or not at all. A batch goes when it is full,
 * shortly after its first update, or on {@link #flush}. Safe for any number of threads.
 *
 * <p>Each update returns the future of its batch, which may be ignored. It completes on the client's thread once the
 * batch is on disk, or fails with the server's reason if the batch is refused; later batches still go. While the server
 * is out of reach the publisher keeps its batches and tries again, and {@link PublisherOptions} say what a call does
 * when they fill the buffer.
 */
public final class Publisher implements AutoCloseable {
    private static final String POSITION = Entity.POSITION.path();
    private static final OpenBatch.Column DEGREES =
            new OpenBatch.Column(POSITION, Shape.SHAPE_DEGREES, 0, Axes.AXES_UNSPECIFIED);
    private static final OpenBatch.Column CARTESIANS =
            new OpenBatch.Column(POSITION, Shape.SHAPE_CARTESIAN3, 0, Axes.AXES_UNSPECIFIED);

    private final Batcher batcher;
    private final Consumer<Publisher> onClose;

    Publisher(Batcher batcher, Consumer<Publisher> onClose) {
        this.batcher = batcher;
        this.onClose = onClose;
    }

    /** A position sample. Unless told otherwise, an entity moves between these over the surface. */
    public CompletableFuture<@Nullable Void> position(String id, JulianDate time, Cartographic place) {
        return batcher.sample(
                DEGREES, id, time, new double[] {place.longitudeDegrees(), place.latitudeDegrees(), place.height()});
    }

    /** An Earth-fixed position sample. Unless told otherwise, an entity moves between these in straight lines. */
    public CompletableFuture<@Nullable Void> position(String id, JulianDate time, Cartesian3 position) {
        return batcher.sample(CARTESIANS, id, time, Packable.CARTESIAN3.pack(position));
    }

    /**
     * A position sample with its velocity, in metres a second. An entity's samples must all have one or all lack it,
     * and be in one frame: the other kind replaces them.
     */
    public CompletableFuture<@Nullable Void> position(
            String id, JulianDate time, Cartesian3 position, Cartesian3 velocity, ReferenceFrame frame) {
        return batcher.sample(
                new OpenBatch.Column(POSITION, Shape.SHAPE_CARTESIAN3, 1, Wire.axes(frame)), id, time, new double[] {
                    position.x(), position.y(), position.z(), velocity.x(), velocity.y(), velocity.z()
                });
    }

    /**
     * Many position samples with no object for each: one id, one time in the terms of {@link JulianDate#toTaiNanos},
     * and Earth-fixed x, y and z.
     */
    public CompletableFuture<@Nullable Void> positions(String[] ids, long[] taiNanos, double[] xyz) {
        return batcher.columns(CARTESIANS, ids, taiNanos, xyz);
    }

    /** Like {@link #positions}, with longitude and latitude in degrees, and height. */
    public CompletableFuture<@Nullable Void> positionsInDegrees(
            String[] ids, long[] taiNanos, double[] longitudeLatitudeHeight) {
        return batcher.columns(DEGREES, ids, taiNanos, longitudeLatitudeHeight);
    }

    /** A sample of any property that can be interpolated. */
    public <T> CompletableFuture<@Nullable Void> sample(String id, PropertyKey<T> key, JulianDate time, T value) {
        Object stored = value instanceof Number number ? (Object) number.doubleValue() : value;
        Tuple<?> tuple = Tuple.ofValue(stored);
        if (tuple == null) {
            throw new IllegalArgumentException(
                    key + " cannot be sampled with a " + value.getClass().getSimpleName() + "; set it for an interval");
        }
        return batcher.sample(
                new OpenBatch.Column(key.path(), tuple.shape(), 0, Axes.AXES_UNSPECIFIED),
                id,
                time,
                tuple.pack(stored));
    }

    /** Makes a property constant, replacing what it was. */
    public <T> CompletableFuture<@Nullable Void> set(String id, PropertyKey<T> key, T value) {
        return assign(
                id,
                key,
                null,
                Definition.newBuilder().setConstant(Values.toWire(value)).build());
    }

    /** Gives a property a value inside an interval, and leaves it as it was outside. */
    public <T> CompletableFuture<@Nullable Void> set(String id, PropertyKey<T> key, TimeInterval<?> interval, T value) {
        return assign(
                id,
                key,
                interval,
                Definition.newBuilder().setConstant(Values.toWire(value)).build());
    }

    /** Makes a property follow another, which need not exist yet. */
    public CompletableFuture<@Nullable Void> setReference(String id, PropertyKey<?> key, Reference target) {
        return assign(
                id,
                key,
                null,
                Definition.newBuilder().setReference(target.toString()).build());
    }

    /** Makes an entity face the way it is moving. */
    public CompletableFuture<@Nullable Void> orientAlongVelocity(String id) {
        return assign(
                id,
                Entity.ORIENTATION,
                null,
                Definition.newBuilder().setVelocityOf("#" + POSITION).build());
    }

    /** Sets how a property's samples are interpolated, before or after there are any. */
    public CompletableFuture<@Nullable Void> setInterpolation(
            String id, PropertyKey<?> key, InterpolationOptions options) {
        return batcher.edit(
                id,
                64,
                builder -> builder.add(SampleColumns.newBuilder()
                        .setPath(key.path())
                        .addEntities(builder.handle(id))
                        .setInterpolation(Wire.interpolation(options))));
    }

    /** Replaces the times at which an entity exists. Until then it exists always. */
    public CompletableFuture<@Nullable Void> setAvailability(String id, TimeIntervalCollection<?> availability) {
        return batcher.edit(id, 20 * availability.size(), builder -> builder.setAvailability(id, availability));
    }

    /** Deletes an entity and all its history. Deleting what is not there does nothing. */
    public CompletableFuture<@Nullable Void> delete(String id) {
        return batcher.edit(id, 0, builder -> builder.remove(id, null, null));
    }

    /** Deletes a property. The key of a kind of graphics deletes all of theirs. */
    public CompletableFuture<@Nullable Void> delete(String id, PropertyKey<?> key) {
        return batcher.edit(id, key.path().length(), builder -> builder.remove(id, key, null));
    }

    /** Deletes a span of a property. Interpolation bridges a hole in samples; anything else has no value there. */
    public CompletableFuture<@Nullable Void> delete(String id, PropertyKey<?> key, TimeInterval<?> span) {
        return batcher.edit(id, key.path().length(), builder -> builder.remove(id, key, span));
    }

    private CompletableFuture<@Nullable Void> assign(
            String id, PropertyKey<?> key, @Nullable TimeInterval<?> interval, Definition definition) {
        return batcher.edit(
                id,
                key.path().length() + definition.getSerializedSize(),
                builder -> builder.add(builder.assignment(id, key, interval).setDefinition(definition)));
    }

    /**
     * Sends what is waiting. The future completes when every batch so far has been answered. It fails with an {@link
     * OrreryException} if one since the last flush was refused.
     */
    public CompletableFuture<@Nullable Void> flush() {
        return batcher.flush();
    }

    /**
     * Flushes, and waits for the answers up to the {@linkplain PublisherOptions#closeTimeout timeout}, unless it is
     * called on the client's thread. Batches that have none by then fail.
     *
     * @throws OrreryException if the flush fails or does not finish
     */
    @Override
    public void close() {
        batcher.close(() -> onClose.accept(this));
    }
}
