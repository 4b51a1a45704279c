package dev.orrery.server.internal.source.czml;

import dev.orrery.proto.internal.Tuple;
import dev.orrery.proto.v1.Interpolation;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.InterpolationKeys;
import dev.orrery.time.JulianDate;
import org.jspecify.annotations.Nullable;

/** Turns CZML's interleaved samples into columns. */
final class SampleReader {

    private SampleReader() {}

    /** Velocities have a use only in a position, and are dropped elsewhere. */
    static SampleColumns.Builder read(
            Packet packet, JsonObject json, Encoding encoding, JsonArray array, boolean position) {
        int derivatives = position ? encoding.derivatives() : 0;
        int kept = Tuple.of(encoding.shape()).size() * (1 + derivatives);
        int stride = 1 + encoding.width();
        if (array.size() % stride != 0) {
            throw Refused.badInput(encoding.name() + " has " + array.size() + " values, but takes " + encoding.width()
                    + " for a constant, or a time and " + encoding.width() + " for each sample");
        }
        String epochText = json.text("epoch");
        JulianDate epoch = epochText == null ? null : Packet.time(epochText);
        SampleColumns.Builder columns = SampleColumns.newBuilder()
                .addEntities(packet.batch().handle(packet.id()))
                .setShape(encoding.shape())
                .setDerivatives(derivatives)
                .setInterpolation(interpolation(packet, json));
        double[] row = encoding.newRow();
        PackedColumns packed = packet.columns().begin(array.size() / stride, kept);
        for (int from = 0; from < array.size(); from += stride) {
            long time = array.isNumber(from)
                    ? offset(epoch, array.number(from))
                    : Packet.time(JsonTree.as(String.class, array.get(from), "a sample's time"))
                            .toTaiNanos();
            encoding.read(array, from + 1, row);
            packed.add(time, row);
        }
        return packed.addTo(columns);
    }

    private static long offset(@Nullable JulianDate epoch, double seconds) {
        if (epoch == null) {
            throw Refused.badInput("times that are numbers of seconds need an epoch");
        }
        return epoch.plusSeconds(seconds).toTaiNanos();
    }

    private static Interpolation.Builder interpolation(Packet packet, JsonObject json) {
        Interpolation.Builder keys = Interpolation.newBuilder();
        for (String name : InterpolationKeys.NAMES) {
            Object value = json.get(name);
            if (value != null && !InterpolationKeys.set(keys, name, value)) {
                packet.warn("the " + name + " " + JsonTree.describe(value) + " is unknown, and was left out");
            }
        }
        return keys;
    }
}
