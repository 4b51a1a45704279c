package dev.orrery.entity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.orrery.event.Registration;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.HeadingPitchRoll;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.Color;
import dev.orrery.property.CompositeProperty;
import dev.orrery.property.InterpolationAlgorithm;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.ListProperty;
import dev.orrery.property.Packable;
import dev.orrery.property.Property;
import dev.orrery.property.Reference;
import dev.orrery.property.ReferenceProperty;
import dev.orrery.property.SampledProperty;
import dev.orrery.property.ValueType;
import dev.orrery.property.VelocityOrientationProperty;
import dev.orrery.property.VelocityVectorProperty;
import dev.orrery.time.JulianDate;
import dev.orrery.time.TimeInterval;
import dev.orrery.time.TimeIntervalCollection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EntityCollectionTest {
    private static final JulianDate NOW = JulianDate.parse("2025");

    private final EntityCollection entities = new EntityCollection();
    private final List<String> events = new ArrayList<>();

    private Registration listen() {
        return entities.onChange(
                change -> events.add("+" + change.added() + " -" + change.removed() + " ~" + change.changed()));
    }

    @Test
    void duplicateIsRefused() {
        Entity first = entities.getOrCreate("a");
        assertThatThrownBy(() -> entities.add(new Entity("a"))).hasMessageContaining("'a'");
        assertThat(entities.getOrCreate("a")).isSameAs(first);
    }

    @Test
    void nestedSuspensionGivesOneNetEvent() {
        Entity kept = entities.getOrCreate("kept");
        entities.getOrCreate("gone");
        listen();
        entities.suspendEvents();
        entities.suspendEvents();
        entities.getOrCreate("new").setValue(Entity.NAME, "New");
        entities.getOrCreate("passing");
        entities.remove("passing");
        entities.remove("gone");
        entities.resumeEvents();
        kept.setValue(Entity.NAME, "Kept");
        assertThat(events).isEmpty();
        entities.resumeEvents();
        entities.clear();
        assertThat(events).containsExactly("+[new] -[gone] ~[kept]", "+[] -[kept, new] ~[]");
        assertThatIllegalStateException().isThrownBy(entities::resumeEvents);
    }

    @Test
    void editDeepInsideAPropertyReachesTheCollection() {
        SampledProperty<Double> samples = new SampledProperty<>(Packable.NUMBER);
        CompositeProperty<Double> size = new CompositeProperty<>();
        entities.getOrCreate("a").set(PointGraphics.PIXEL_SIZE, size);
        Registration registration = listen();
        size.intervals().add(TimeInterval.ALL.withData(samples));
        samples.addSample(NOW, 3.0);
        registration.close();
        samples.addSample(NOW, 4.0);
        assertThat(events).containsExactly("+[] -[] ~[a]", "+[] -[] ~[a]");
    }

    @Test
    void referenceWaitsForItsTargetWhoseIdIsEscaped() {
        ReferenceProperty<Double> size = entities.reference("a\\#1\\\\\\.x#properties.fuel\\.left", ValueType.NUMBER);
        assertThat(size.valueAt(NOW)).isNull();
        entities.getOrCreate("a#1\\.x").setValue(PropertyKey.custom("fuel.left"), 2.0);
        assertThat(size.valueAt(NOW)).isEqualTo(2.0);
        assertThat(size.isConstant()).isTrue();
        assertThat(entities.reference(size.toString(), ValueType.TEXT).valueAt(NOW))
                .isEqualTo("2");
        assertThat(Reference.parse(size.toString())).isEqualTo(size.target());
    }

    @Test
    void cyclesGiveNoValue() {
        ReferenceProperty<Cartesian3> toB = entities.reference("b#position", ValueType.POSITION);
        entities.getOrCreate("a").set(Entity.POSITION, toB);
        Entity b = entities.getOrCreate("b").set(Entity.POSITION, entities.reference("a#position", ValueType.POSITION));
        assertThat(toB.valueAt(NOW)).isNull();
        assertThat(toB.isCyclicAt(NOW)).isTrue();

        b.set(Entity.POSITION, entities.reference("b#polyline.positions", ValueType.POSITION))
                .set(PolylineGraphics.POSITIONS, new ListProperty<>(List.of(toB)));
        assertThat(b.valueAt(PolylineGraphics.POSITIONS, NOW)).isEmpty();

        b.set(Entity.POSITION, entities.reference("b#billboard.alignedAxis", ValueType.POSITION))
                .set(BillboardGraphics.ALIGNED_AXIS, new VelocityVectorProperty(toB, true));
        assertThat(toB.valueAt(NOW)).isNull();
        assertThat(toB.isConstant()).isFalse();
    }

    @Test
    void hiddenParentHidesItsChildren() {
        entities.getOrCreate("fleet").setValue(Entity.SHOW, false).setValue(Entity.PARENT, "ship");
        Entity ship = entities.getOrCreate("ship").setValue(Entity.PARENT, "fleet");
        assertThat(ship.stateAt(NOW).get(Entity.SHOW)).isFalse();
        entities.get("fleet").remove(Entity.SHOW);
        assertThat(ship.isShowing(NOW)).isTrue();
    }

    @Test
    void stateLeavesOutTheUnavailableAndTheEmpty() {
        entities.getOrCreate("z").setValue(PointGraphics.PIXEL_SIZE, 4.0);
        entities.getOrCreate("empty");
        entities.getOrCreate("later")
                .setValue(Entity.NAME, "x")
                .setAvailability(TimeIntervalCollection.of(TimeInterval.parse("2026/2027")));
        entities.getOrCreate("a").setValue(Entity.POSITION, Cartesian3.ofDegrees(0, 0, 0));
        State state = entities.stateAt(NOW);
        assertThat(state.entities()).extracting(EntityState::id).containsExactly("a", "z");
        assertThat(state.entities())
                .extracting(entity -> entity.hasGraphics(PointGraphics.KEY))
                .containsExactly(false, true);
        assertThat(state.entities().get(1).get(PointGraphics.COLOR)).isEqualTo(Color.WHITE);
    }

    @Test
    void vehicleParkedForADayKeepsItsHeading() {
        SampledProperty<Cartesian3> position = new SampledProperty<>(Packable.CARTESIAN3);
        position.setOptions(InterpolationOptions.DEFAULT.withAlgorithm(InterpolationAlgorithm.GEODESIC));
        position.addSample(NOW, Cartesian3.ofDegrees(8, 47, 0));
        IntStream.rangeClosed(10, 86_400)
                .forEach(second -> position.addSample(NOW.plusSeconds(second), Cartesian3.ofDegrees(8, 47.001, 0)));
        entities.getOrCreate("truck").set(Entity.POSITION, position);
        Property<Quaternion> heading =
                new VelocityOrientationProperty(entities.reference("truck#position", ValueType.POSITION));
        Quaternion north = Transforms.headingPitchRollQuaternion(
                Cartesian3.ofDegrees(8, 47.001, 0), HeadingPitchRoll.ofDegrees(-90, 0, 0));
        assertThat(heading.valueAt(NOW.plusHours(23)).angleTo(north)).isLessThan(1e-6);
        assertThat(new VelocityVectorProperty(position, false).valueAt(NOW).magnitude())
                .isCloseTo(11.117, within(1e-3));
    }
}
