package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.Entity;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.Packable;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.property.internal.SampleSeries;
import dev.orrery.property.internal.SeriesAccess;
import dev.orrery.proto.internal.Wire;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies one edit's samples. A feed brings a sample for each of many entities, so nearly all the time goes in waiting
 * for their objects to come from memory. Each step is therefore a short loop over a block of entities, whose waits
 * overlap. Used once.
 */
final class SampleWrite {
    private static final int BLOCK = 128;
    private static final long NO_SAMPLES = Long.MIN_VALUE;

    private final Dataset dataset;
    private final Edit.AddSamples edit;

    /** The layout, if these are Earth-fixed positions with no interval: what a feed mostly brings. */
    private final Edit.@Nullable Layout trackLayout;

    /* By run, which is a stretch of samples of one entity. A run ends where the next starts. */
    private final int[] starts;
    private final int[] handles;
    private final int[] slots;
    private final Property<?>[] series;
    private final long[] ends;
    private int runs;

    SampleWrite(Dataset dataset, Edit.AddSamples edit) {
        this.dataset = dataset;
        this.edit = edit;
        int most = Math.min(BLOCK, edit.handles().length);
        starts = new int[most + 1];
        handles = new int[most];
        Edit.Layout layout = edit.layout();
        trackLayout = layout != null
                        && !layout.inertial()
                        && edit.interval() == null
                        && edit.key().equals(Entity.POSITION)
                ? layout
                : null;
        slots = new int[most];
        series = new Property<?>[most];
        ends = new long[most];
    }

    /** {@code newTrack} is given the id of each entity that may need the graphics of a track. */
    void apply(StoreListener[] listeners, Consumer<String> newTrack) {
        for (int next = 0; next < edit.handles().length; ) {
            next = cutRuns(edit.handles(), next);
            findSlots();
            findSeries();
            findEnds();
            append(newTrack);
            for (StoreListener listener : listeners) {
                tell(listener);
            }
        }
    }

    /** Returns where the next block begins. */
    private int cutRuns(int[] all, int from) {
        int at = from;
        for (runs = 0; runs < handles.length && at < all.length; runs++) {
            int handle = all[at];
            starts[runs] = at;
            handles[runs] = handle;
            do {
                at++;
            } while (at < all.length && all[at] == handle);
        }
        starts[runs] = all.length == 1 ? edit.times().length : at;
        return at;
    }

    private String id(int run) {
        return edit.ids().get(handles[run]);
    }

    private void findSlots() {
        for (int run = 0; run < runs; run++) {
            int slot = dataset.slotOf(edit.packedIds()[handles[run]]);
            slots[run] = slot >= 0 ? slot : dataset.slotOrCreate(id(run));
        }
    }

    private void findSeries() {
        for (int run = 0; run < runs; run++) {
            SampledProperty<?> track = dataset.track(slots[run]);
            series[run] = trackLayout != null && track != null && track.derivatives() == trackLayout.derivatives()
                    ? track
                    : series(slots[run]);
        }
    }

    /** This also brings the places that will be written into the processor's cache. */
    private void findEnds() {
        for (int run = 0; run < runs; run++) {
            SampleSeries samples = SeriesAccess.of(requireNonNull(PropertyEditor.samplesOf(series[run])));
            ends[run] = samples.isEmpty() ? NO_SAMPLES : samples.lastTime();
        }
    }

    private void append(Consumer<String> newTrack) {
        boolean setsInterpolation = edit.setsInterpolation();
        for (int run = 0; run < runs; run++) {
            SampledProperty<?> samples = requireNonNull(PropertyEditor.samplesOf(series[run]));
            if (edit.showTrack() && ends[run] == NO_SAMPLES && starts[run] < starts[run + 1]) {
                newTrack.accept(id(run));
            }
            if (setsInterpolation) {
                samples.setOptions(Wire.overlay(samples.options(), edit.interpolation()));
            }
            samples.addColumns(edit.times(), edit.rows(), starts[run], starts[run + 1]);
        }
    }

    private void tell(StoreListener listener) {
        for (int run = 0; run < runs; run++) {
            listener.sampled(slots[run], edit, starts[run], starts[run + 1], series[run]);
        }
    }

    private Property<?> series(int slot) {
        Property<?> found = series(requireNonNull(dataset.entity(slot)));
        if (edit.key().equals(Entity.POSITION)) {
            dataset.setTrack(slot, trackLayout == null ? null : PropertyEditor.samplesOf(found));
        }
        return found;
    }

    /** The series that the samples merge into, or a new one in place of anything else. */
    private Property<?> series(Entity entity) {
        Property<?> existing = PropertyEditor.existing(entity, edit.key(), edit.interval());
        SampledProperty<?> samples = PropertyEditor.samplesOf(existing);
        Edit.Layout layout = edit.layout();
        if (existing != null && (layout == null ? samples != null : PropertyEditor.hasLayout(existing, layout))) {
            return existing;
        }
        Property<?> made = newSeries(samples);
        PropertyEditor.assign(entity, edit.key(), edit.interval(), made);
        return made;
    }

    private Property<?> newSeries(@Nullable SampledProperty<?> replaced) {
        Edit.Layout layout = requireNonNullElse(
                edit.layout(),
                new Edit.Layout(requireNonNullElse(edit.key().type().packable(), Packable.NUMBER), 0, false));
        if (layout.inertial()) {
            dataset.noteInertialData();
        }
        Property<?> made = PropertyEditor.newSeries(layout);
        // Options that were set ahead of any sample were meant for whichever samples came.
        InterpolationOptions options = replaced != null
                        && replaced.isEmpty()
                        && (replaced.type().equals(layout.type())
                                || replaced.type().equals(Packable.NUMBER))
                ? replaced.options()
                : edit.initial();
        requireNonNull(PropertyEditor.samplesOf(made)).setOptions(options);
        return made;
    }
}
