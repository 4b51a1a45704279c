package dev.orrery.server.internal.http;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.orrery.entity.Entity;
import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.PropertyTable;
import dev.orrery.property.Packable;
import dev.orrery.property.Samples;
import dev.orrery.proto.internal.States;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.EntitiesReply;
import dev.orrery.proto.v1.SamplesReply;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.store.DataSpan;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.StoredSamples;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import java.io.IOException;
import java.util.List;
import java.util.TreeMap;

/** The routes that read entities and stored samples back, a page at a time. */
final class Listings {
    private static final int USUAL_PAGE = 1000;
    private static final int LARGEST_PAGE = 100_000;

    private final Services services;

    Listings(Services services) {
        this.services = services;
    }

    private static int limit(Exchange exchange) {
        String text = exchange.parameter("limit").orElse("" + USUAL_PAGE);
        if (!text.matches("[1-9]\\d{0,5}") || Integer.parseInt(text) > LARGEST_PAGE) {
            throw Refused.badInput(
                    "the parameter limit takes a number from 1 to " + LARGEST_PAGE + ", not " + Text.quote(text));
        }
        return Integer.parseInt(text);
    }

    void entities(Exchange exchange, String name) {
        exchange.allowParameters("after", "limit");
        String after = exchange.parameter("after").orElse("");
        int limit = limit(exchange);
        exchange.when(
                services.datasets().read(name, dataset -> entities(dataset, after, limit)),
                services.workers(),
                reply -> exchange.reply(() -> reply, json -> {
                    json.writeStartObject();
                    json.writeArrayFieldStart("entities");
                    for (EntitiesReply.Listed entity : reply.getEntitiesList()) {
                        json.writeStartObject();
                        json.writeStringField("id", entity.getId());
                        json.writeStringField(
                                "span",
                                entity.hasSpan()
                                        ? Wire.interval(entity.getSpan()).toIso8601()
                                        : null);
                        json.writeEndObject();
                    }
                    json.writeEndArray();
                    json.writeStringField("next", reply.hasNext() ? reply.getNext() : null);
                    json.writeEndObject();
                }));
    }

    /** Keeps the lowest ids as it goes, so that a page does not cost a sort of them all. */
    private static EntitiesReply entities(Dataset dataset, String after, int limit) {
        TreeMap<String, Entity> lowest = new TreeMap<>();
        boolean more = false;
        for (Entity entity : dataset.entities()) {
            if (entity.id().compareTo(after) > 0) {
                more |= lowest.size() == limit;
                if (lowest.size() < limit || entity.id().compareTo(lowest.lastKey()) < 0) {
                    lowest.put(entity.id(), entity);
                }
                if (lowest.size() > limit) {
                    lowest.pollLastEntry();
                }
            }
        }
        EntitiesReply.Builder reply = EntitiesReply.newBuilder();
        lowest.forEach((id, entity) -> {
            EntitiesReply.Listed.Builder listed = reply.addEntitiesBuilder().setId(id);
            DataSpan.of(List.of(entity)).map(Wire::interval).ifPresent(listed::setSpan);
        });
        return (more ? reply.setNext(lowest.lastKey()) : reply).build();
    }

    void samples(Exchange exchange, String name) {
        exchange.allowParameters("id", "property", "from", "to", "limit");
        String id = exchange.parameter("id")
                .orElseThrow(() -> Refused.badInput("the parameter id is needed, to say whose samples are wanted"));
        String path = exchange.parameter("property").orElse(Entity.POSITION.path());
        PropertyKey<?> key = PropertyTable.find(path);
        if (key == null) {
            throw Refused.badInput(
                    "there is no property " + Text.quote(path) + "; the paths of your own begin with 'properties.'");
        }
        TimeInterval<Void> span = TimeInterval.closed(
                exchange.timeParameter("from").orElse(JulianDate.MINIMUM),
                exchange.timeParameter("to").orElse(JulianDate.MAXIMUM));
        int limit = limit(exchange);
        exchange.when(
                services.datasets()
                        .read(
                                name,
                                dataset ->
                                        StoredSamples.read(dataset.require(id).get(key), span, limit + 1)),
                services.workers(),
                runs -> {
                    SamplesReply reply = samples(runs, limit);
                    exchange.reply(() -> reply, json -> writeJson(reply, json));
                });
    }

    private static SamplesReply samples(List<StoredSamples.Run> runs, int limit) {
        SamplesReply.Builder reply = SamplesReply.newBuilder();
        for (StoredSamples.Run run : runs) {
            Samples samples = run.samples();
            Packable<?> type = run.series().type();
            for (int i = 0; i < samples.size(); i++) {
                if (reply.getSamplesCount() == limit) {
                    return reply.setNext(samples.taiNanos()[i]).build();
                }
                SamplesReply.Sample.Builder sample = SamplesReply.Sample.newBuilder()
                        .setTime(samples.taiNanos()[i])
                        .setAxes(run.inertial() ? Axes.AXES_INERTIAL : Axes.AXES_UNSPECIFIED)
                        .setValue(Values.toWire(type.unpack(samples.rows(), i * samples.width())));
                reply.addSamples(
                        samples.width() > type.size()
                                ? sample.setVelocity(
                                        Values.toWire(type.unpack(samples.rows(), i * samples.width() + type.size())))
                                : sample);
            }
        }
        return reply.build();
    }

    private static void writeJson(SamplesReply reply, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeArrayFieldStart("samples");
        for (SamplesReply.Sample sample : reply.getSamplesList()) {
            json.writeStartObject();
            json.writeStringField(
                    "time", JulianDate.ofTaiNanos(sample.getTime()).toString());
            json.writeFieldName("value");
            States.writeValue(Values.fromWire(sample.getValue()), json);
            if (sample.hasVelocity()) {
                json.writeFieldName("velocity");
                States.writeValue(Values.fromWire(sample.getVelocity()), json);
            }
            if (sample.getAxes() == Axes.AXES_INERTIAL) {
                json.writeStringField("referenceFrame", "INERTIAL");
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeStringField(
                "next", reply.hasNext() ? JulianDate.ofTaiNanos(reply.getNext()).toString() : null);
        json.writeEndObject();
    }
}
