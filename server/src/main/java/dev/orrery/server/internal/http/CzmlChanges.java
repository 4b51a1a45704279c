package dev.orrery.server.internal.http;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.MaterialKeys;
import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.PropertyTable;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.Property;
import dev.orrery.property.SampledProperty;
import dev.orrery.property.Samples;
import dev.orrery.proto.internal.Json;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.czml.CzmlWriter;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.Edit;
import dev.orrery.server.internal.store.PropertyEditor;
import dev.orrery.server.internal.store.StoreListener;
import dev.orrery.time.TimeInterval;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a dataset's changes into packets. Where CZML has no way to say a change, the entity is deleted and sent again. */
final class CzmlChanges implements StoreListener {
    private final Dataset dataset;
    private final CzmlEvents response;
    private final BitSet toSendAgain = new BitSet();

    CzmlChanges(Dataset dataset, CzmlEvents response) {
        this.dataset = dataset;
        this.response = response;
    }

    private Entity entity(int slot) {
        return requireNonNull(dataset.entity(slot));
    }

    private void change(int slot, PropertyKey<?> key, Supplier<Json.Content> packet) {
        MaterialKeys material = PropertyTable.materialOf(key);
        if (response.hasSent(slot)
                && material != null
                && entity(slot).get(material.kind) instanceof CompositeProperty) {
            toSendAgain.set(slot);
        } else if (response.hasSent(slot) && !toSendAgain.get(slot)) {
            response.change(packet);
        }
    }

    @Override
    public void sampled(int slot, Edit.AddSamples edit, int from, int to, Property<?> series) {
        change(slot, edit.key(), () -> {
            SampledProperty<?> samples = requireNonNull(PropertyEditor.samplesOf(series));
            int width = samples.type().size() * (1 + samples.derivatives());
            // CesiumJS takes interpolation keys only beside samples, so a change of those alone repeats one.
            Samples added = from == to
                    ? samples.samples(TimeInterval.ALL, 1)
                    : new Samples(
                            Arrays.copyOfRange(edit.times(), from, to),
                            Arrays.copyOfRange(edit.rows(), from * width, to * width),
                            width);
            return CzmlWriter.samples(entity(slot).id(), edit.key(), edit.interval(), series, added);
        });
    }

    @Override
    public void assigned(int slot, PropertyKey<?> key, @Nullable TimeInterval<Void> interval, Property<?> property) {
        change(slot, key, () -> CzmlWriter.assignment(entity(slot).id(), key, interval, property));
    }

    @Override
    public void removed(int slot, PropertyKey<?> key, @Nullable TimeInterval<Void> interval) {
        if (response.hasSent(slot)
                && (PropertyTable.isGraphics(key)
                        || PropertyTable.materialOf(key) != null
                        || key.equals(Entity.NAME)
                        || key.equals(Entity.PARENT)
                        || key.type().elementType() != null
                        // CesiumJS deletes a span only from samples and intervals, and not from a constant or a
                        // reference.
                        || (interval != null
                                && PropertyEditor.samplesOf(entity(slot).get(key)) == null))) {
            toSendAgain.set(slot);
        }
        change(slot, key, () -> CzmlWriter.removal(entity(slot).id(), key, interval));
    }

    @Override
    public void availabilityChanged(int slot) {
        if (response.hasSent(slot)) {
            response.change(() -> CzmlWriter.availability(entity(slot)));
        }
    }

    @Override
    public void entityRemoved(int slot, String id) {
        toSendAgain.clear(slot);
        if (response.hasSent(slot)) {
            response.change(() -> CzmlWriter.deletion(id));
        }
    }

    @Override
    public void documentChanged() {
        response.change(() -> CzmlWriter.document(dataset.documentName(), dataset.clock()));
    }

    @Override
    public void applied() {
        toSendAgain.stream().filter(response::hasSent).mapToObj(this::entity).forEach(response::sendAgain);
        toSendAgain.clear();
        response.sendChanges();
    }

    @Override
    public void closed(Refused reason) {
        response.breakOff();
    }
}
