package dev.orrery.property;

import dev.orrery.event.Registration;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.EarthOrientation;
import dev.orrery.geo.Quaternion;
import dev.orrery.time.JulianDate;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Positions that are defined, and interpolated, in the inertial frame. Its values are Earth-fixed like any others. */
public final class InertialProperty<T> implements Property<T> {
    private final Property<T> inertial;
    private final EarthOrientation earth;
    private final BiFunction<Quaternion, T, T> rotate;

    private InertialProperty(Property<T> inertial, EarthOrientation earth, BiFunction<Quaternion, T, T> rotate) {
        this.inertial = inertial;
        this.earth = earth;
        this.rotate = rotate;
    }

    /** An entity's position, from one in ICRF metres. */
    public static InertialProperty<Cartesian3> position(Property<Cartesian3> inertial, EarthOrientation earth) {
        return new InertialProperty<>(inertial, earth, Quaternion::rotate);
    }

    /** The positions of a line or a shape, from ones in ICRF metres. */
    public static InertialProperty<List<Cartesian3>> positions(
            Property<List<Cartesian3>> inertial, EarthOrientation earth) {
        return new InertialProperty<>(
                inertial,
                earth,
                (rotation, list) -> list.stream().map(rotation::rotate).toList());
    }

    /** The values before they are turned. */
    public Property<T> inertial() {
        return inertial;
    }

    EarthOrientation earth() {
        return earth;
    }

    @Override
    public @Nullable T valueAt(JulianDate time) {
        T value = inertial.valueAt(time);
        return value == null ? null : rotate.apply(earth.inertialToFixed(time), value);
    }

    @Override
    public @Nullable Quality qualityAt(JulianDate time) {
        return inertial.qualityAt(time);
    }

    @Override
    public boolean isConstant() {
        return false;
    }

    @Override
    public Registration onChange(Runnable listener) {
        return inertial.onChange(listener);
    }
}
