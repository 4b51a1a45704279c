package dev.orrery.cli;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.client.OrreryException;
import dev.orrery.proto.internal.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Says what went wrong in one line. Only a fault of Orrery's own gets a stack trace. */
final class Failures {
    /** A failure whose message is all that the user needs. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    private Failures() {}

    static int wrongUsage(ParameterException mistake, String[] arguments) {
        CommandLine command = mistake.getCommandLine();
        if (arguments.length == 0) {
            command.usage(command.getErr());
        } else {
            command.getErr()
                    .println("orrery: " + Text.printable(String.valueOf(mistake.getMessage())) + " (see '"
                            + command.getCommandSpec().qualifiedName() + " --help')");
        }
        return CommandLine.ExitCode.USAGE;
    }

    static int failure(Exception thrown, CommandLine command, CommandLine.ParseResult parsed) {
        Throwable cause = thrown instanceof CompletionException
                        || thrown instanceof ExecutionException
                        || thrown instanceof UncheckedIOException
                ? requireNonNullElse(thrown.getCause(), thrown)
                : thrown;
        if (cause instanceof Failure || cause instanceof OrreryException || cause instanceof IOException) {
            command.getErr().println("orrery: " + describe(cause));
        } else {
            cause.printStackTrace(command.getErr());
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    static String describe(Throwable cause) {
        String suffix = cause instanceof NoSuchFileException
                ? ": no such file or folder"
                : cause instanceof AccessDeniedException ? ": permission denied" : "";
        return Text.printable(cause.getMessage() + suffix);
    }
}
