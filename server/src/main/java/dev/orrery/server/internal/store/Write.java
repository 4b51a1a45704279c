package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.Entity;
import dev.orrery.entity.LabelGraphics;
import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PointGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.PropertyTable;
import dev.orrery.property.InertialProperty;
import dev.orrery.property.Property;
import dev.orrery.property.ReferenceProperty;
import dev.orrery.server.internal.Warnings;
import dev.orrery.time.TimeInterval;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies one list of edits to a dataset, and tells its listeners. Used once. */
final class Write {
    private final Dataset dataset;
    private final StoreListener[] listeners;
    private final List<String> newTracks = new ArrayList<>();
    private final List<Edit.Assign> references = new ArrayList<>();

    Write(Dataset dataset, StoreListener[] listeners) {
        this.dataset = dataset;
        this.listeners = listeners;
    }

    List<String> apply(List<Edit> edits) {
        edits.forEach(this::apply);
        newTracks.forEach(this::showTrack);
        tell(StoreListener::applied);
        return cycles();
    }

    private void apply(Edit edit) {
        if (edit instanceof Edit.AddSamples samples) {
            new SampleWrite(dataset, samples).apply(listeners, newTracks::add);
        } else if (edit instanceof Edit.Assign assign) {
            Property<?> property = assign.property().apply(dataset.entities());
            assign(dataset.slotOrCreate(assign.id()), assign.key(), assign.interval(), property);
            if (property instanceof ReferenceProperty) {
                references.add(assign);
            }
        } else if (edit instanceof Edit.RemoveProperty remove) {
            remove(remove);
        } else if (edit instanceof Edit.RemoveEntity remove && dataset.slotOf(remove.id()) >= 0) {
            int slot = dataset.slotOf(remove.id());
            dataset.remove(remove.id());
            changed(slot, listener -> listener.entityRemoved(slot, remove.id()));
        } else if (edit instanceof Edit.SetAvailability set) {
            int slot = dataset.slotOrCreate(set.id());
            entity(slot).setAvailability(set.availability());
            changed(slot, listener -> listener.availabilityChanged(slot));
        } else if (edit instanceof Edit.SetDocument document) {
            dataset.setDocument(document);
            tell(StoreListener::documentChanged);
        }
    }

    private Entity entity(int slot) {
        return requireNonNull(dataset.entity(slot));
    }

    private void tell(Consumer<StoreListener> news) {
        for (StoreListener listener : listeners) {
            news.accept(listener);
        }
    }

    private void changed(int slot, Consumer<StoreListener> news) {
        dataset.setTrack(slot, null);
        for (StoreListener listener : listeners) {
            listener.touched(slot);
            news.accept(listener);
        }
    }

    private void assign(int slot, PropertyKey<?> key, @Nullable TimeInterval<Void> interval, Property<?> property) {
        MaterialKeys material = PropertyTable.materialOf(key);
        if (material != null && material.kind.equals(key)) {
            PropertyEditor.prepareMaterial(entity(slot), material, interval, property);
        }
        if (property instanceof InertialProperty) {
            dataset.noteInertialData();
        }
        PropertyEditor.assign(entity(slot), key, interval, property);
        changed(slot, listener -> listener.assigned(slot, key, interval, property));
    }

    private void remove(Edit.RemoveProperty edit) {
        int slot = dataset.slotOf(edit.id());
        if (slot < 0) {
            return;
        }
        for (PropertyKey<?> key : entity(slot).keys()) {
            MaterialKeys material = PropertyTable.materialOf(key);
            if (edit.key().equals(key)
                    || edit.key().equals(key.graphics())
                    || (material != null && edit.key().equals(material.kind))) {
                PropertyEditor.remove(entity(slot), key, edit.interval());
                changed(slot, listener -> listener.removed(slot, key, edit.interval()));
            }
        }
    }

    /** An entity with no graphics but a label gets a point and a trail. A point that is styled in part gets the rest. */
    private void showTrack(String id) {
        int slot = dataset.slotOf(id);
        if (slot < 0) {
            return;
        }
        boolean anyGraphics = false;
        boolean point = false;
        for (PropertyKey<?> key : entity(slot).keys()) {
            PropertyKey<?> kind = requireNonNullElse(key.graphics(), key);
            anyGraphics |= PropertyTable.isGraphics(kind) && !kind.equals(LabelGraphics.KEY);
            point |= kind.equals(PointGraphics.KEY);
        }
        for (var graphics : TrackDefaults.GRAPHICS) {
            PropertyKey<?> key = graphics.getKey();
            if (!anyGraphics
                    || (point
                            && PointGraphics.KEY.equals(key.graphics())
                            && entity(slot).get(key) == null)) {
                assign(slot, key, null, graphics.getValue());
            }
        }
    }

    /** Any new cycle passes through a reference that this write made. */
    private List<String> cycles() {
        Warnings warnings = new Warnings();
        for (Edit.Assign assign : references) {
            TimeInterval<Void> interval = requireNonNullElse(assign.interval(), TimeInterval.ALL);
            if (assign.property().apply(dataset.entities()) instanceof ReferenceProperty<?> reference
                    && (reference.isCyclicAt(interval.start()) || reference.isCyclicAt(interval.stop()))) {
                warnings.add(BatchValidator.place(assign.id(), assign.key().path())
                        + ": its reference leads into a cycle, or through more than 64 others, so it has no value");
            }
        }
        return warnings.toList();
    }
}
