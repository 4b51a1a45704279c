package dev.orrery.server;

import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.Preset;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.time.JulianDate;
import java.util.stream.IntStream;

/** Batches for the tests of storage. */
final class Batching {
    static final JulianDate EPOCH = JulianDate.parse("2025");

    private Batching() {}

    static String at(double second) {
        return EPOCH.plusSeconds(second).toString();
    }

    /** A sample for each of some seconds, whose x is the second and whose y is a mark. */
    static SampleColumns.Builder positions(int handle, IntStream seconds, double mark) {
        SampleColumns.Builder columns =
                SampleColumns.newBuilder().addEntities(handle).setShape(Shape.SHAPE_CARTESIAN3);
        seconds.forEach(second -> columns.addTimes(EPOCH.plusSeconds(second).toTaiNanos())
                .addValues(second)
                .addValues(mark)
                .addValues(7e6 + 100 * Math.sin(second)));
        return columns;
    }

    static Batch track(String id, int from, int to) {
        BatchBuilder batch = new BatchBuilder(Preset.PRESET_LIVE);
        batch.add(positions(batch.handle(id), IntStream.range(from, to), 0));
        return batch.build();
    }

    static ClientMessage.Builder publish(Batch batch) {
        return ClientMessage.newBuilder().setId(1).setPublish(batch);
    }

    static ClientMessage.Builder publish(Batch batch, long sequence) {
        return publish(
                batch.toBuilder().setPublisher("feed").setSequence(sequence).build());
    }
}
