package dev.orrery.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.SamplesReply;
import dev.orrery.time.JulianDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A sample as the server stores it. Immutable. */
public final class Sample<T> {
    private final JulianDate time;
    private final T value;
    private final @Nullable Cartesian3 velocity;
    private final ReferenceFrame frame;

    @SuppressWarnings("unchecked") // the server stores only values of the property's type
    Sample(SamplesReply.Sample wire) {
        time = JulianDate.ofTaiNanos(wire.getTime());
        value = (T) requireNonNull(Values.fromWire(wire.getValue()));
        velocity = (Cartesian3) Values.fromWire(wire.getVelocity());
        frame = requireNonNullElse(Wire.frame(wire.getAxes()), ReferenceFrame.FIXED);
    }

    public JulianDate time() {
        return time;
    }

    /** A position is in metres, in its own {@link #frame}. */
    public T value() {
        return value;
    }

    /** Of a position, in metres a second, if it was given. */
    public @Nullable Cartesian3 velocity() {
        return velocity;
    }

    /** Of a position and its velocity; {@code FIXED} for any other property. */
    public ReferenceFrame frame() {
        return frame;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sample<?> that
                && time.equals(that.time)
                && value.equals(that.value)
                && Objects.equals(velocity, that.velocity)
                && frame == that.frame;
    }

    @Override
    public int hashCode() {
        return Objects.hash(time, value, velocity, frame);
    }

    @Override
    public String toString() {
        return "Sample[time=" + time + ", value=" + value + ", velocity=" + velocity + ", frame=" + frame + "]";
    }
}
