package dev.orrery.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.orrery.time.JulianDate;
import dev.orrery.time.LeapSeconds;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The entry point. Exit 0 is success, 1 a failure and 2 wrong usage. */
@Command(
        name = "orrery",
        description = "A streaming server for things that move.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        usageHelpAutoWidth = true,
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            ImportCommand.class,
            StateCommand.class,
            WatchCommand.class,
            ViewCommand.class,
            RenderCommand.class,
            ExportCommand.class,
        })
public final class Main {
    @Option(
            names = "--leap-seconds",
            paramLabel = "FILE",
            scope = CommandLine.ScopeType.INHERIT,
            defaultValue = "${env:ORRERY_LEAP_SECONDS}",
            description = "An IERS leap-seconds.list to use in place of the built-in table. Give it before any time.")
    @SuppressWarnings("UnusedMethod") // called by picocli
    private void setLeapSeconds(@Nullable Path file) {
        if (file != null) {
            try {
                LeapSeconds.install(LeapSeconds.parse(Files.readString(file, StandardCharsets.ISO_8859_1)));
            } catch (IOException | IllegalArgumentException e) {
                throw new ParameterException(
                        new CommandLine(this), "--leap-seconds " + file + ": " + Failures.describe(e), e);
            }
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "orrery " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }

    public static void main(String[] arguments) {
        // Results are UTF-8 whatever the locale, and a closed pipe shows in the writer's error state.
        PrintWriter out = new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
        PrintWriter err =
                new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true);
        System.exit(run(out, err, arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        int status = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(JulianDate.class, Main::time)
                .setParameterExceptionHandler(Failures::wrongUsage)
                .setExecutionExceptionHandler(Failures::failure)
                .execute(arguments);
        out.flush();
        err.flush();
        return status;
    }

    private static JulianDate time(String text) {
        try {
            return JulianDate.parse(text);
        } catch (DateTimeException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }
}
