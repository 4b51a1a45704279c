package dev.orrery.property;

import dev.orrery.event.Registration;
import dev.orrery.geo.Cartesian3;
import dev.orrery.time.JulianDate;
import org.jspecify.annotations.Nullable;

/**
 * The Earth-fixed velocity of a position, in metres a second or as a unit vector. As in CesiumJS it is the change
 * over the next sixtieth of a second, or over the last where the data ends. A direction has no value at a standstill.
 */
public record VelocityVectorProperty(Property<Cartesian3> position, boolean normalized)
        implements Property<Cartesian3> {
    static final long STEP_NANOS = 16_666_667;

    @Override
    public @Nullable Cartesian3 valueAt(JulianDate time) {
        Cartesian3 velocity = over(position, time, STEP_NANOS);
        if (velocity == null) {
            velocity = over(position, time, -STEP_NANOS);
        }
        if (velocity == null || !normalized) {
            return velocity;
        }
        return velocity.magnitude() == 0 ? null : velocity.normalized();
    }

    /** The mean velocity between a time and a step away from it. */
    static @Nullable Cartesian3 over(Property<Cartesian3> position, JulianDate time, long stepNanos) {
        if (Math.abs(time.secondsUntil(stepNanos > 0 ? JulianDate.MAXIMUM : JulianDate.MINIMUM)) < 1) {
            return null;
        }
        Cartesian3 here = positionAt(position, time);
        Cartesian3 there = here == null ? null : positionAt(position, time.plusNanos(stepNanos));
        return here == null || there == null ? null : there.minus(here).times(1e9 / stepNanos);
    }

    static @Nullable Cartesian3 positionAt(Property<Cartesian3> position, JulianDate time) {
        return mayLeadBack(position, time) ? null : position.valueAt(time);
    }

    /** A "position" that refers to a velocity could be that velocity's own. */
    private static boolean mayLeadBack(Property<Cartesian3> position, JulianDate time) {
        Source source = Source.of(position, time);
        return source.borrowed()
                && (source.property() instanceof VelocityVectorProperty
                        || source.property() instanceof VelocityOrientationProperty);
    }

    @Override
    public boolean isConstant() {
        return !mayLeadBack(position, JulianDate.MINIMUM) && position.isConstant();
    }

    @Override
    public Registration onChange(Runnable listener) {
        return position.onChange(listener);
    }
}
