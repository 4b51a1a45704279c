package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PropertyKey;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.InertialProperty;
import dev.orrery.property.Packable;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** CZML's rules for how new data for a property combines with what it has. A null interval means none was given. */
public final class PropertyEditor {
    private PropertyEditor() {}

    /** Edits are validated against their keys' types before they get here. */
    @SuppressWarnings("unchecked")
    static Property<Object> widen(Property<?> property) {
        return (Property<Object>) property;
    }

    @SuppressWarnings("unchecked")
    private static void set(Entity entity, PropertyKey<?> key, Property<?> property) {
        entity.set((PropertyKey<Object>) key, property);
    }

    /** With no interval it replaces the property. With one, it takes precedence inside that only. */
    public static void assign(
            Entity entity, PropertyKey<?> key, @Nullable TimeInterval<Void> interval, Property<?> property) {
        if (interval == null) {
            set(entity, key, property);
        } else {
            intervalsOf(entity, key).add(interval.withData(widen(property)));
        }
    }

    /** Makes the property a composite, in which what it was holds for all time. */
    private static TimeIntervalCollection<Property<Object>> intervalsOf(Entity entity, PropertyKey<?> key) {
        Property<?> existing = entity.get(key);
        if (existing != null && widen(existing) instanceof CompositeProperty<Object> composite) {
            return composite.intervals();
        }
        CompositeProperty<Object> composite = new CompositeProperty<>();
        if (existing != null) {
            composite.intervals().add(TimeInterval.ALL.withData(widen(existing)));
        }
        set(entity, key, composite);
        return composite.intervals();
    }

    /** What new samples would meet: the property itself, or what was given for the very same interval. */
    static @Nullable Property<?> existing(Entity entity, PropertyKey<?> key, @Nullable TimeInterval<Void> interval) {
        Property<?> existing = entity.get(key);
        if (interval == null || existing == null) {
            return existing;
        }
        if (existing instanceof CompositeProperty<?> composite) {
            TimeInterval<? extends Property<?>> same =
                    composite.intervals().findByEnds(interval.start(), interval.stop());
            if (same != null) {
                // An end that a neighbour took over is claimed back, since new data takes precedence.
                assign(entity, key, interval, requireNonNull(same.data()));
            }
            return same == null ? null : same.data();
        }
        return interval.equals(TimeInterval.ALL) ? existing : null;
    }

    /** The samples that a property is, in whichever frame, or null. */
    public static @Nullable SampledProperty<?> samplesOf(@Nullable Property<?> property) {
        Property<?> plain = property instanceof InertialProperty<?> inertial ? inertial.inertial() : property;
        return plain instanceof SampledProperty<?> samples ? samples : null;
    }

    /** Every series in a property, through its intervals. */
    static List<SampledProperty<?>> allSamplesOf(@Nullable Property<?> property) {
        Stream<? extends Property<?>> parts = property instanceof CompositeProperty<?> composite
                ? composite.intervals().stream().map(TimeInterval::data)
                : Stream.ofNullable(property);
        return parts.<SampledProperty<?>>map(PropertyEditor::samplesOf)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    static boolean hasLayout(@Nullable Property<?> property, Edit.Layout layout) {
        SampledProperty<?> samples = samplesOf(property);
        return samples != null
                && samples.type().equals(layout.type())
                && samples.derivatives() == layout.derivatives()
                && (property instanceof InertialProperty) == layout.inertial();
    }

    public static Property<?> newSeries(Edit.Layout layout) {
        return layout.inertial()
                ? InertialProperty.position(
                        new SampledProperty<>(Packable.CARTESIAN3, layout.derivatives()), IauEarthOrientation.INSTANCE)
                : new SampledProperty<>(layout.type(), layout.derivatives());
    }

    /** Samples with no interval lose those in the span, and bridge the hole. Anything else is left with no value there. */
    static void remove(Entity entity, PropertyKey<?> key, @Nullable TimeInterval<Void> span) {
        Property<?> existing = entity.get(key);
        SampledProperty<?> samples = samplesOf(existing);
        if (span != null && samples != null) {
            samples.removeSamples(span);
            return;
        }
        if (span != null && existing instanceof CompositeProperty<?> composite) {
            for (TimeInterval<? extends Property<?>> part :
                    composite.intervals().intersect(span)) {
                SampledProperty<?> partSamples = samplesOf(part.data());
                if (partSamples != null) {
                    partSamples.removeSamples(span);
                }
            }
        }
        blank(entity, key, span);
    }

    /** Leaves no value in the span, and changes nothing outside it. */
    private static void blank(Entity entity, PropertyKey<?> key, @Nullable TimeInterval<Void> span) {
        if (span != null && entity.get(key) != null) {
            intervalsOf(entity, key).remove(span);
        }
        if (span == null
                || (entity.get(key) instanceof CompositeProperty<?> composite
                        && composite.intervals().isEmpty())) {
            entity.remove(key);
        }
    }

    /** Before a material's kind is assigned: unless it is of that kind already, it starts afresh. */
    static void prepareMaterial(
            Entity entity, MaterialKeys material, @Nullable TimeInterval<Void> interval, Property<?> kind) {
        Property<MaterialKind> existing = entity.get(material.kind);
        boolean continues = existing == null || (interval == null && existing.equals(kind));
        if (interval != null && existing instanceof CompositeProperty<MaterialKind> composite) {
            TimeInterval<Property<MaterialKind>> around = composite
                    .intervals()
                    .findInterval(interval.start().plus(interval.duration().dividedBy(2)));
            continues = around != null
                    && kind.equals(around.data())
                    && !around.start().isAfter(interval.start())
                    && !around.stop().isBefore(interval.stop());
        }
        for (MaterialKind each : MaterialKind.values()) {
            if (!continues || !kind.equals(new ConstantProperty<>(each))) {
                material.keysOf(each).forEach(key -> blank(entity, key, interval));
            }
        }
    }
}
