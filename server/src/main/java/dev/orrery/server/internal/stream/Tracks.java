package dev.orrery.server.internal.stream;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.entity.Entity;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.Property;
import dev.orrery.property.Track;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.TrackReply;
import dev.orrery.proto.v1.TrackRequest;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.store.IauEarthOrientation;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import org.jspecify.annotations.Nullable;

/** Answers requests for an entity's track. */
public final class Tracks {
    private Tracks() {}

    public static TrackReply sample(Dataset dataset, TrackRequest request) {
        Entity entity = dataset.require(request.getEntity());
        double tolerance = request.getTolerance() == 0
                ? 1
                : ClockSpec.inRange(request.getTolerance(), 0.001, 1e9, "the tolerance in metres");
        return sample(entity, Wire.interval(request.getSpan()), tolerance, Wire.frame(request.getAxes()));
    }

    static TrackReply sample(Entity entity, TimeInterval<Void> span, double tolerance, @Nullable ReferenceFrame frame) {
        TimeIntervalCollection<Void> availability = entity.availability();
        Property<Cartesian3> position = requireNonNullElse(entity.get(Entity.POSITION), new CompositeProperty<>());
        try {
            return Wire.track(Track.of(
                    position,
                    availability == null ? TimeIntervalCollection.of(span) : availability.intersect(span),
                    tolerance,
                    frame,
                    IauEarthOrientation.INSTANCE));
        } catch (IllegalArgumentException e) {
            throw Refused.badInput("entity " + Text.quote(entity.id()) + ": " + e.getMessage());
        }
    }
}
