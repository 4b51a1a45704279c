package dev.orrery.cli;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types and members that a user's program can reach, in words that are the same on every version of Java. */
final class JavaApi {
    private static final Pattern UNPROMISED = Pattern.compile("dev\\.orrery\\.(cli|proto|.*\\binternal)\\..*");
    private static final int MODIFIERS = Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

    private JavaApi() {}

    static List<Class<?>> types(JavaClasses product) {
        return product.stream()
                .filter(type -> !UNPROMISED.matcher(type.getName()).matches())
                .<Class<?>>map(JavaClass::reflect)
                .filter(JavaApi::isReachable)
                .toList();
    }

    private static boolean isReachable(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isReachable(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    /** One line for the type, and one for each of its members. Each begins with the type's name. */
    static Stream<String> signatures(Class<?> type) {
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .map(member -> "#" + (member instanceof Field field ? field(field) : executable((Executable) member)));
        return Stream.concat(Stream.of(declaration(type)), members).map(line -> type.getName() + line);
    }

    private static String declaration(Class<?> type) {
        String kind = type.isEnum()
                ? "enum"
                : type.isRecord()
                        ? "record"
                        : type.isInterface() ? "interface" : (modifiers(type.getModifiers()) + " class").strip();
        Type[] supertypes = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .filter(above -> !above.getTypeName().matches("java\\.lang\\.(Object|Record|Enum<.*)"))
                .toArray(Type[]::new);
        return " " + (type.isSealed() && !type.isEnum() ? "sealed " : "") + kind + variables(type.getTypeParameters())
                + list(" extends ", supertypes);
    }

    private static String field(Field field) {
        return field.getName() + ": " + nullness(field.getAnnotatedType())
                + field.getGenericType().getTypeName() + modifiers(field.getModifiers());
    }

    private static String executable(Executable executable) {
        return (executable instanceof Method ? executable.getName() : "new")
                + variables(executable.getTypeParameters())
                + "(" + parameters(executable) + ")"
                + (executable instanceof Method method
                        ? ": " + nullness(method.getAnnotatedReturnType())
                                + method.getGenericReturnType().getTypeName()
                        : "")
                + list(" throws ", executable.getGenericExceptionTypes())
                + modifiers(executable.getModifiers())
                + (executable.isVarArgs() ? " varargs" : "");
    }

    private static String parameters(Executable executable) {
        return Arrays.stream(executable.getParameters())
                .map(each -> nullness(each.getAnnotatedType())
                        + each.getParameterizedType().getTypeName())
                .collect(joining(", "));
    }

    private static String nullness(AnnotatedType type) {
        return type.isAnnotationPresent(Nullable.class) ? "@Nullable " : "";
    }

    private static String variables(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Arrays.stream(variables)
                        .map(variable -> variable.getName()
                                + (variable.getBounds()[0].equals(Object.class)
                                        ? ""
                                        : list(" extends ", variable.getBounds())))
                        .collect(joining(", ", "<", ">"));
    }

    private static String list(String prefix, Type[] types) {
        return types.length == 0
                ? ""
                : Arrays.stream(types).map(Type::getTypeName).collect(joining(", ", prefix, ""));
    }

    private static String modifiers(int modifiers) {
        return (" " + Modifier.toString(modifiers & MODIFIERS)).stripTrailing();
    }
}
