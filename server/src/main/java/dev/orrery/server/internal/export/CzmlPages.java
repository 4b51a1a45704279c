package dev.orrery.server.internal.export;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.property.Property;
import dev.orrery.proto.internal.Json;
import dev.orrery.server.internal.source.czml.CzmlWriter;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.StoredSamples;
import dev.orrery.time.TimeInterval;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** CZML, as one document or as server-sent events. A long series goes on in further packets. */
public final class CzmlPages extends Pages {
    private static final String EVENT = "event: czml\ndata: ";

    private final Dataset dataset;
    private final boolean events;

    public CzmlPages(Dataset dataset, boolean events) {
        super(dataset);
        this.dataset = dataset;
        this.events = events;
    }

    @Override
    public byte[] opening() {
        return framed(events ? EVENT : "[", CzmlWriter.document(dataset.documentName(), dataset.clock()));
    }

    /** Any packet but the first. */
    public byte[] textOf(Json.Content packet) {
        return framed(events ? EVENT : ",\n", packet);
    }

    private byte[] framed(String before, Json.Content packet) {
        return Json.bytes(json -> {
            json.writeRaw(before);
            packet.writeTo(json);
            json.writeRaw(events ? "\n\n" : "");
        });
    }

    /** A series, and the part of it that is still to be written. */
    private record Remainder(PropertyKey<?> key, Property<?> series, TimeInterval<?> span) {}

    @Override
    public Iterator<byte[]> textOf(Entity entity) {
        Deque<Remainder> remainders = new ArrayDeque<>();
        byte[] first = textOf(CzmlWriter.entity(
                entity,
                (key, written) -> remainders.add(
                        new Remainder(key, requireNonNull(entity.get(key)), StoredSamples.after(written)))));
        return Stream.iterate(first, Objects::nonNull, earlier -> nextPacket(entity, remainders))
                .iterator();
    }

    private byte @Nullable [] nextPacket(Entity entity, Deque<Remainder> remainders) {
        for (Remainder rest = remainders.poll(); rest != null; rest = remainders.poll()) {
            if (holds(entity) && rest.series().equals(entity.get(rest.key()))) {
                List<StoredSamples.Run> runs =
                        StoredSamples.read(rest.series(), rest.span(), CzmlWriter.SAMPLES_PER_PACKET);
                if (!runs.isEmpty()) {
                    StoredSamples.Run run = runs.get(0);
                    remainders.push(new Remainder(rest.key(), rest.series(), StoredSamples.after(run.samples())));
                    return textOf(CzmlWriter.samples(entity.id(), rest.key(), null, rest.series(), run.samples()));
                }
            }
        }
        return null;
    }

    @Override
    String closing() {
        return events ? "" : "\n]\n";
    }
}
