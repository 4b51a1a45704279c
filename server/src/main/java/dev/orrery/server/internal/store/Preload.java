package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.EntityCollection;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.property.internal.SampleSeries;
import dev.orrery.property.internal.SeriesAccess;
import dev.orrery.time.JulianDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Touches the stored samples that some edits will change, so that applying them neither waits for the disk nor fails on it. */
final class Preload {
    private Preload() {}

    static void touch(List<Edit> edits, EntityCollection entities, long latestOnDisk) {
        for (Edit edit : latestOnDisk == Long.MIN_VALUE ? List.<Edit>of() : edits) {
            if (edit instanceof Edit.AddSamples add) {
                for (int i = 0; i < add.times().length; i++) {
                    if (add.times()[i] <= latestOnDisk) {
                        touch(
                                entities.get(add.ids().get(add.handles()[add.handles().length == 1 ? 0 : i])),
                                add.key(),
                                add.times()[i]);
                    }
                }
            } else if (edit instanceof Edit.RemoveProperty remove && remove.interval() != null) {
                Entity entity = entities.get(remove.id());
                for (PropertyKey<?> key : entity == null ? List.<PropertyKey<?>>of() : entity.keys()) {
                    if (key.path().startsWith(remove.key().path())) {
                        touch(entity, key, remove.interval().firstTaiNanos() - 1);
                        touch(entity, key, remove.interval().lastTaiNanos() + 1);
                    }
                }
            }
        }
    }

    private static void touch(@Nullable Entity entity, PropertyKey<?> key, long time) {
        Property<?> property = entity == null ? null : entity.get(key);
        SampledProperty<?> samples = PropertyEditor.samplesOf(
                property instanceof CompositeProperty<?> composite
                        ? composite.intervals().findData(JulianDate.ofTaiNanos(time))
                        : property);
        SampleSeries series = samples == null ? null : SeriesAccess.of(samples);
        if (series != null && series.needsLoading(time) && time <= series.lastTime()) {
            requireNonNull(series.backing()).loadOrDefer(time);
        }
    }
}
