package dev.orrery.client;

import static java.util.Objects.requireNonNull;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.v1.SamplesReply;
import dev.orrery.time.JulianDate;
import org.jspecify.annotations.Nullable;

/**
 * A sample as the server stores it.
 *
 * @param velocity of a position, in metres a second, if it was given
 * @param frame of a position and its velocity; {@code FIXED} for any other property
 */
public record Sample<T>(JulianDate time, T value, @Nullable Cartesian3 velocity, ReferenceFrame frame) {
    @SuppressWarnings("unchecked") // the server stores only values of the property's type
    static <T> Sample<T> of(SamplesReply.Sample wire) {
        return new Sample<>(
                JulianDate.ofTaiNanos(wire.getTime()),
                (T) requireNonNull(Values.fromWire(wire.getValue())),
                (Cartesian3) Values.fromWire(wire.getVelocity()),
                wire.getInertial() ? ReferenceFrame.INERTIAL : ReferenceFrame.FIXED);
    }
}
