package dev.orrery.server.internal.source.track;

import dev.orrery.entity.PropertyKey;
import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.v1.Assignment;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.Definition;
import dev.orrery.proto.v1.Interval;
import dev.orrery.proto.v1.Preset;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.server.internal.source.input.Reading;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The batch being filled. Samples of one kind share columns, whichever entities they belong to. */
final class PendingBatch {
    private static final int FULL_BYTES = 900_000;
    /** Tags, lengths, a handle and an interval, at their longest. */
    private static final int UPDATE_BYTES = 64;

    private final Reading reading;
    private final Preset preset;
    /** By template, which is an update that lacks only its samples. */
    private final IdentityHashMap<SampleColumns, SampleColumns.Builder> columns = new IdentityHashMap<>();

    private final List<SampleColumns.Builder> inOrder = new ArrayList<>();
    private BatchBuilder batch;
    private int handles;
    private long bytes;
    private long positions;

    PendingBatch(Reading reading) {
        this.reading = reading;
        this.preset = reading.isLive() ? Preset.PRESET_LIVE : Preset.PRESET_RECORDED;
        this.batch = new BatchBuilder(preset);
    }

    void sample(SampleColumns template, String id, long time, double... values) {
        SampleColumns.Builder samples = columns.get(template);
        if (samples == null) {
            samples = template.toBuilder();
            columns.put(template, samples);
            inOrder.add(samples);
            bytes += UPDATE_BYTES + template.getSerializedSize();
        }
        samples.addEntities(handle(id)).addTimes(time);
        for (double value : values) {
            samples.addValues(value);
        }
        positions += template.getPath().isEmpty() ? 1 : 0;
        grow(3 + Long.BYTES + Double.BYTES * values.length);
    }

    /** With no interval, it holds for all time. */
    void assign(String id, PropertyKey<?> key, @Nullable Interval interval, Object value) {
        handle(id);
        Assignment.Builder assignment = batch.assignment(id, key, null)
                .setDefinition(Definition.newBuilder().setConstant(Values.toWire(value)));
        batch.add(interval == null ? assignment : assignment.setInterval(interval));
        grow(UPDATE_BYTES
                + assignment.getPathBytes().size()
                + assignment.getDefinition().getSerializedSize());
    }

    private int handle(String id) {
        int handle = batch.handle(id);
        if (handle == handles) {
            handles++;
            bytes += 3 + 3L * id.length();
        }
        return handle;
    }

    private void grow(int more) {
        bytes += more;
        if (bytes >= FULL_BYTES) {
            flush();
        }
    }

    void flush() {
        if (bytes > 0) {
            inOrder.forEach(batch::add);
            Batch full = batch.build();
            long counted = positions;
            batch = new BatchBuilder(preset);
            columns.clear();
            inOrder.clear();
            handles = 0;
            bytes = 0;
            positions = 0;
            reading.add(full, counted);
        }
    }
}
