package dev.orrery.property;

import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import org.jspecify.annotations.Nullable;

/**
 * The value of another entity's property, which need not exist yet. It has no value while the target is missing or
 * of another type, or where references lead in a circle. Edits of the target are the target's to report.
 */
public record ReferenceProperty<T>(Reference target, ValueType<T> type, Reference.Resolver resolver)
        implements Property<T> {
    @Override
    public @Nullable T valueAt(JulianDate time) {
        Property<?> source = Source.of(this, time).property();
        Object value = source == null ? null : source.valueAt(time);
        return value == null ? null : type.convert(value);
    }

    @Override
    public @Nullable Quality qualityAt(JulianDate time) {
        Property<?> source = Source.of(this, time).property();
        return source == null || valueAt(time) == null ? null : source.qualityAt(time);
    }

    @Override
    public boolean isConstant() {
        return Source.of(this, JulianDate.MINIMUM).isConstant();
    }

    @Override
    public TimeInterval<?> unchangedAround(JulianDate time) {
        Source source = Source.of(this, time);
        Property<?> property = source.property();
        // Which property a missing target would be may depend on the time, so nothing is promised for one.
        return property == null
                ? TimeInterval.closed(time, time)
                : source.span().intersect(property.unchangedAround(time));
    }

    /** Whether following it at this time leads in a circle, or through more than 64 steps. */
    public boolean isCyclicAt(JulianDate time) {
        return Source.of(this, time).cyclic();
    }

    @Override
    public String toString() {
        return target.toString();
    }
}
