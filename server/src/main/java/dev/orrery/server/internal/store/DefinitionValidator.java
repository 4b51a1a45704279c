package dev.orrery.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.orrery.entity.PropertyKey;
import dev.orrery.entity.PropertyTable;
import dev.orrery.geo.Cartesian3;
import dev.orrery.graphics.MaterialKind;
import dev.orrery.property.ConstantProperty;
import dev.orrery.property.InertialProperty;
import dev.orrery.property.ListProperty;
import dev.orrery.property.Property;
import dev.orrery.property.Reference;
import dev.orrery.property.ReferenceProperty;
import dev.orrery.property.ValueType;
import dev.orrery.property.VelocityOrientationProperty;
import dev.orrery.property.VelocityVectorProperty;
import dev.orrery.proto.internal.States;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.internal.Values;
import dev.orrery.proto.v1.Axes;
import dev.orrery.proto.v1.Definition;
import dev.orrery.proto.v1.DefinitionList;
import dev.orrery.proto.v1.Value;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks one entity's constants and references against the types of their properties. */
final class DefinitionValidator {
    private final String id;
    private final Limits limits;

    DefinitionValidator(String id, Limits limits) {
        this.id = id;
        this.limits = limits;
    }

    @SuppressWarnings("unchecked") // the type was compared just before each cast
    Function<Reference.Resolver, Property<?>> validate(PropertyKey<?> key, Definition definition, Axes axes) {
        ValueType<?> type = key.type();
        Function<Reference.Resolver, Property<?>> property = validate(type, definition);
        if (!States.isValueInCzml(key)) {
            checkStructure(
                    key, requireNonNull(type.convert(requireNonNull(Values.fromWire(definition.getConstant())))));
        }
        if (!BatchValidator.isInertial(
                axes, definition.hasConstant() && (type == ValueType.POSITION || type == ValueType.POSITION_LIST))) {
            return property;
        }
        return type == ValueType.POSITION
                ? property.andThen(inertial ->
                        InertialProperty.position((Property<Cartesian3>) inertial, IauEarthOrientation.INSTANCE))
                : property.andThen(inertial -> InertialProperty.positions(
                        (Property<List<Cartesian3>>) inertial, IauEarthOrientation.INSTANCE));
    }

    private static void checkStructure(PropertyKey<?> key, Object value) {
        if (value.equals(false)) {
            throw Refused.badInput(
                    "it takes only true; to hide these graphics set '" + key + ".show', or else delete them");
        }
        if (value instanceof MaterialKind kind
                && requireNonNull(PropertyTable.materialOf(key)).keysOf(kind).isEmpty()) {
            throw Refused.badInput("only a line can have the material " + kind);
        }
    }

    private Function<Reference.Resolver, Property<?>> validate(ValueType<?> type, Definition definition) {
        return switch (definition.getKindCase()) {
            case CONSTANT -> {
                Property<?> constant = new ConstantProperty<>(constant(type, definition.getConstant()));
                yield resolver -> constant;
            }
            case REFERENCE -> {
                Reference target = reference(definition.getReference());
                yield resolver -> new ReferenceProperty<>(target, type, resolver);
            }
            case VELOCITY_OF -> {
                if (type != ValueType.QUATERNION && type != ValueType.DIRECTION) {
                    throw Refused.badInput("only an orientation or a direction can follow a velocity");
                }
                Reference target = reference(definition.getVelocityOf());
                yield resolver -> {
                    Property<Cartesian3> position = new ReferenceProperty<>(target, ValueType.POSITION, resolver);
                    return type == ValueType.QUATERNION
                            ? new VelocityOrientationProperty(position)
                            : new VelocityVectorProperty(position, true);
                };
            }
            case LIST -> list(type, definition.getList());
            case KIND_NOT_SET ->
                throw Refused.badInput("the definition is empty, or of a kind that this server does not know");
        };
    }

    private Function<Reference.Resolver, Property<?>> list(ValueType<?> type, DefinitionList list) {
        ValueType<?> elementType = type.elementType();
        if (elementType == null) {
            throw Refused.badInput("it does not take a list");
        }
        // A list of lists holds lists, and any other list holds references, as in CZML.
        Definition.KindCase wanted =
                elementType.elementType() == null ? Definition.KindCase.REFERENCE : Definition.KindCase.LIST;
        if (list.getElementsList().stream().anyMatch(element -> element.getKindCase() != wanted)) {
            throw Refused.badInput(
                    "each element of the list must be a " + wanted.name().toLowerCase(Locale.ROOT));
        }
        var elements = list.getElementsList().stream()
                .map(element -> validate(elementType, element))
                .toList();
        return resolver -> new ListProperty<>(elements.stream()
                .map(element -> PropertyEditor.widen(element.apply(resolver)))
                .toList());
    }

    private Reference reference(String text) {
        BatchValidator.checkLength(text, 4 * limits.idBytes(), "the size in bytes of the reference");
        Reference reference = Reference.parse(text);
        return reference.id().isEmpty() ? new Reference(id, reference.path()) : reference;
    }

    private Object constant(ValueType<?> type, Value wire) {
        Object value = Values.fromWire(wire);
        Object typed = value == null ? null : type.convert(value);
        if (typed == null) {
            throw Refused.badInput(
                    (value == null ? "an empty value" : Text.quote(value.toString())) + " is not a valid " + type);
        }
        checkSizes(typed);
        return type == ValueType.DIRECTION ? unit((Cartesian3) typed) : typed;
    }

    /** One that is a unit already stays to the bit, so that being stored and read again changes nothing. */
    static Cartesian3 unit(Cartesian3 direction) {
        return Math.abs(direction.magnitude() - 1) < 1e-15 ? direction : direction.normalized();
    }

    private void checkSizes(@Nullable Object value) {
        if (value instanceof String text) {
            BatchValidator.checkLength(text, limits.textBytes(), "the size in bytes of the text");
        } else if (value instanceof Cartesian3 position) {
            Values.checkPosition(position.x(), position.y(), position.z());
        } else if (value instanceof List<?> list) {
            list.forEach(this::checkSizes);
        } else if (value instanceof Map<?, ?> map) {
            map.values().forEach(this::checkSizes);
        }
    }
}
