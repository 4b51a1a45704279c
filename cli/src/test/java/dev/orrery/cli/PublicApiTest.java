package dev.orrery.cli;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import dev.orrery.proto.v1.ClientMessage;
import dev.orrery.proto.v1.StateReply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Holds the product to what docs/api.md promises, by the listings in cli/src/test/api. */
class PublicApiTest {
    private static final Path ROOT = Path.of(System.getProperty("orrery.root"));
    private static final Pattern QUALIFIED_NAME = Pattern.compile("(?:[a-z]\\w*\\.)+[A-Z][\\w$]*");
    private static final List<Class<?>> TYPES = JavaApi.types(ArchitectureTest.PRODUCT);

    @Test
    void javaSignaturesAreAsListed() throws IOException {
        assertListed("java.txt", TYPES.stream().flatMap(JavaApi::signatures).map(PublicApiTest::shorten));
    }

    /** Only the type that a line is about keeps its package. */
    private static String shorten(String line) {
        String[] parts = line.split("(?=[ #])", 2);
        return parts[0] + parts[1].replaceAll("\\b(?:[a-z]\\w*\\.)+(?=[A-Z])", "");
    }

    @Test
    void signaturesNameOnlyPromisedTypesAndThoseOfJavaAndJoml() {
        Set<String> promised = TYPES.stream().map(Class::getName).collect(toSet());
        assertThat(promised).contains("dev.orrery.time.JulianDate", "dev.orrery.server.OrreryServer$Builder");
        assertThat(TYPES.stream()
                        .flatMap(JavaApi::signatures)
                        .filter(line -> QUALIFIED_NAME
                                .matcher(line)
                                .results()
                                .map(MatchResult::group)
                                .anyMatch(name -> !promised.contains(name) && !name.matches("(java|org\\.joml)\\..*"))))
                .as("public signatures that name an internal type, or one of another library")
                .isEmpty();
    }

    @Test
    void everyPromisedPackageIsOnThePage() throws IOException {
        assertThat(Files.readString(ROOT.resolve("docs/api.md")))
                .contains(TYPES.stream()
                        .map(type -> "`" + type.getPackageName() + "`")
                        .collect(toSet()));
    }

    @Test
    void commandsAndFlagsAreAsListed() throws IOException {
        assertListed("commands.txt", flags(new CommandLine(new Main()).getCommandSpec()));
    }

    private static Stream<String> flags(CommandSpec command) {
        Stream<String> own = command.options().stream()
                .filter(option ->
                        command.parent() == null || !(option.inherited() || option.usageHelp() || option.versionHelp()))
                .flatMap(option -> Arrays.stream(option.names()))
                .map(name -> command.qualifiedName() + " " + name);
        Stream<String> below = command.subcommands().values().stream().flatMap(next -> flags(next.getCommandSpec()));
        return Stream.of(Stream.of(command.qualifiedName()), own, below).flatMap(lines -> lines);
    }

    @Test
    void wireMessagesAreAsListed() throws IOException {
        assertListed(
                "wire.txt",
                Stream.of(ClientMessage.getDescriptor(), StateReply.getDescriptor())
                        .flatMap(message -> fields(message.getFile())));
    }

    private static Stream<String> fields(FileDescriptor file) {
        return Stream.concat(
                fields(file.getMessageTypes(), file.getEnumTypes()),
                file.getDependencies().stream().flatMap(PublicApiTest::fields));
    }

    private static Stream<String> fields(List<Descriptor> messages, List<EnumDescriptor> enums) {
        return Stream.concat(
                messages.stream()
                        .flatMap(message -> Stream.concat(
                                message.getFields().stream().map(PublicApiTest::field),
                                fields(message.getNestedTypes(), message.getEnumTypes()))),
                enums.stream()
                        .flatMap(type -> type.getValues().stream()
                                .map(value -> type.getFullName() + "." + value.getName() + " = " + value.getNumber())));
    }

    private static String field(FieldDescriptor field) {
        String type = switch (field.getType()) {
            case MESSAGE -> field.getMessageType().getName();
            case ENUM -> field.getEnumType().getName();
            default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
        String count = field.isRepeated() ? "repeated " : field.hasPresence() ? "optional " : "";
        return field.getFullName() + " = " + field.getNumber() + ": " + count + type
                + (field.getRealContainingOneof() == null
                        ? ""
                        : " in " + field.getRealContainingOneof().getName());
    }

    private static void assertListed(String name, Stream<String> lines) throws IOException {
        List<String> actual = lines.distinct().sorted().toList();
        Path listing = Path.of("cli/src/test/api", name);
        Path draft = Path.of("cli/target/api", name);
        Files.createDirectories(ROOT.resolve(draft).getParent());
        Files.write(ROOT.resolve(draft), actual);
        List<String> listed = Files.readAllLines(ROOT.resolve(listing));

        assertThat(without(listed, actual))
                .as("promised in %s, but gone or changed. Put it back: programs depend on it", listing)
                .isEmpty();
        assertThat(without(actual, listed))
                .as("newly public. Hide it, or promise it for good with: cp %s %s", draft, listing)
                .isEmpty();
    }

    private static List<String> without(List<String> lines, List<String> others) {
        Set<String> known = Set.copyOf(others);
        return lines.stream().filter(line -> !known.contains(line)).toList();
    }
}
