package dev.orrery.server.internal.store;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.InterpolationAlgorithm;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Packable;
import dev.orrery.property.ValueType;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.internal.Tuple;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Preset;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.server.internal.Refused;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.time.Instant;
import org.joml.Vector3d;

/** Checks one update's columns of samples, and converts them to TAI and Cartesians with no object for each. */
final class ColumnsValidator {

    private static final long GPS_EPOCH = JulianDate.parse("1980-01-06").toTaiNanos();
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final BatchValidator batch;
    private final int update;
    private final SampleColumns columns;
    private final String path;
    private final int[] handles;
    /** The sample being checked, for messages; -1 outside the loop. */
    private int sample = -1;
    /** The Unix second last converted, and what it is on TAI. Samples in a batch mostly share a few seconds. */
    private long unixSecond = Long.MIN_VALUE;

    private long taiAtUnixSecond;

    ColumnsValidator(BatchValidator batch, int update, SampleColumns columns) {
        this.batch = batch;
        this.update = update;
        this.columns = columns;
        this.path = columns.getPath().isEmpty() ? Entity.POSITION.path() : columns.getPath();
        this.handles = new int[columns.getEntitiesCount()];
    }

    Edit validate() {
        for (int i = 0; i < handles.length; i++) {
            handles[i] = batch.checkHandle(columns.getEntities(i), update);
        }
        return BatchValidator.at(this::place, this::decode);
    }

    private String place() {
        if (handles.length != 1 && sample < 0) {
            return "update " + (update + 1) + ", property " + Text.quote(path);
        }
        return BatchValidator.place(batch.id(handles[handles.length == 1 ? 0 : sample], update), path)
                + (sample < 0 ? "" : ", sample " + (sample + 1));
    }

    private Edit decode() {
        PropertyKey<?> key = batch.key(path);
        Edit.Layout layout = layout(key);
        int count = columns.getTimesCount();
        int width = layout.type().size() * (1 + layout.derivatives());
        if (handles.length != 1 && handles.length != count) {
            throw Refused.badInput(handles.length + " entity handles do not go with " + count
                    + " times; give one for each time, or one for all");
        }
        if (columns.getValuesCount() != (long) count * width) {
            throw Refused.badInput(count + " times need " + (long) count * width + " values (" + width + " each), not "
                    + columns.getValuesCount());
        }
        boolean track = key.equals(Entity.POSITION) && batch.batch().getPreset() != Preset.PRESET_CZML;
        InterpolationOptions initial = track
                ? TrackDefaults.options(batch.batch().getPreset(), columns.getShape(), layout.derivatives())
                : batch.batch().getPreset() == Preset.PRESET_LIVE
                        ? TrackDefaults.LIVE_VALUE
                        : InterpolationOptions.DEFAULT;
        checkInterpolation(key, Wire.overlay(initial, columns.getInterpolation()));
        TimeInterval<Void> interval = BatchValidator.interval(columns.hasInterval(), columns.getInterval());

        long[] times = new long[count];
        double[] rows = new double[count * width];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = columns.getValues(i);
        }
        Shape shape = columns.getShape() == Shape.SHAPE_UNSPECIFIED
                ? Tuple.of(layout.type()).shape()
                : columns.getShape();
        Vector3d scratch = new Vector3d();
        for (sample = 0; sample < count; sample++) {
            int at = sample * width;
            times[sample] = taiNanos(columns.getTimes(sample));
            Values.normalize(shape, rows, at, width, scratch);
            if (key.type() == ValueType.POSITION) {
                Values.checkPosition(rows[at], rows[at + 1], rows[at + 2]);
            } else if (key.type() == ValueType.DIRECTION) {
                System.arraycopy(
                        Packable.CARTESIAN3.pack(
                                Packable.CARTESIAN3.unpack(rows, at).normalized()),
                        0,
                        rows,
                        at,
                        3);
            }
        }
        boolean optionsOnly = count == 0 && columns.getShape() == Shape.SHAPE_UNSPECIFIED;
        return new Edit.AddSamples(
                batch.batch().getIdsList(),
                batch.packedIds(),
                handles,
                key,
                interval,
                optionsOnly ? null : layout,
                times,
                rows,
                columns.getInterpolation(),
                initial,
                track);
    }

    private Edit.Layout layout(PropertyKey<?> key) {
        Packable<?> type = key.isCustom()
                ? Tuple.of(columns.getShape()).packable()
                : key.type().packable();
        if (type == null) {
            throw Refused.badInput("it cannot be sampled; give it a value for each interval");
        }
        if (columns.getShape() != Shape.SHAPE_UNSPECIFIED
                && !Tuple.of(columns.getShape()).equals(Tuple.of(type))) {
            throw Refused.badInput("it takes " + Tuple.of(type).shape() + ", not " + columns.getShape());
        }
        // CZML could not express any others.
        int most = key.type() == ValueType.POSITION && columns.getShape() != Shape.SHAPE_DEGREES ? 1 : 0;
        if (Integer.compareUnsigned(columns.getDerivatives(), most) > 0) {
            throw Refused.badInput("only a Cartesian position can have a derivative, and only its velocity");
        }
        return new Edit.Layout(
                type,
                columns.getDerivatives(),
                BatchValidator.isInertial(columns.getAxes(), key.type() == ValueType.POSITION));
    }

    private void checkInterpolation(PropertyKey<?> key, InterpolationOptions options) {
        if (options.degree() > batch.limits().degree()) {
            throw Refused.overLimit(
                    "the interpolation degree " + options.degree(),
                    batch.limits().degree());
        }
        boolean positions = key.type() == ValueType.POSITION
                || (key.isCustom() && Tuple.of(columns.getShape()).shape() == Shape.SHAPE_CARTESIAN3);
        if (options.algorithm() == InterpolationAlgorithm.GEODESIC && !positions) {
            throw Refused.badInput("GEODESIC interpolates positions only");
        }
    }

    private long taiNanos(long time) {
        long nanos = switch (columns.getTimeScale()) {
            case TIME_SCALE_TAI -> time;
            case TIME_SCALE_GPS -> time < Long.MIN_VALUE - GPS_EPOCH ? Long.MIN_VALUE : time + GPS_EPOCH;
            case TIME_SCALE_UNIX -> fromUnix(time);
            case UNRECOGNIZED -> throw Refused.badInput("the time scale is unknown");
        };
        if (nanos == Long.MIN_VALUE || nanos == Long.MAX_VALUE) {
            throw Refused.badInput("the time lies outside the years 1708 to 2291");
        }
        return nanos;
    }

    private long fromUnix(long time) {
        long second = Math.floorDiv(time, NANOS_PER_SECOND);
        if (second != unixSecond) {
            unixSecond = second;
            taiAtUnixSecond = JulianDate.of(Instant.ofEpochSecond(second)).toTaiNanos();
        }
        return taiAtUnixSecond == Long.MIN_VALUE
                ? Long.MIN_VALUE
                : taiAtUnixSecond + Math.floorMod(time, NANOS_PER_SECOND);
    }
}
