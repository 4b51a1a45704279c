package dev.orrery.load;

import dev.orrery.client.OrreryException;
import dev.orrery.load.report.CheckFailed;
import dev.orrery.proto.internal.Text;
import dev.orrery.render.OpenGlUnavailableException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Says what went wrong in one line. Only a fault of the harness's own gets a stack trace. */
final class Failures {
    private Failures() {}

    static int wrongUsage(ParameterException mistake, String[] arguments) {
        CommandLine command = mistake.getCommandLine();
        command.getErr()
                .println("load-tests: " + Text.printable(String.valueOf(mistake.getMessage())) + " (see '"
                        + command.getCommandSpec().qualifiedName() + " --help')");
        return CommandLine.ExitCode.USAGE;
    }

    /** Returns the line. */
    static String report(Throwable thrown, PrintWriter err) {
        Throwable cause = thrown;
        while (cause.getCause() != null
                && (cause instanceof CompletionException
                        || cause instanceof ExecutionException
                        || cause instanceof UncheckedIOException)) {
            cause = cause.getCause();
        }
        String line;
        if (cause instanceof TimeoutException) {
            line = "the server has stopped answering";
        } else if (cause instanceof FileSystemException file && file.getReason() == null) {
            line = file.getFile() + " is missing, or cannot be written";
        } else if (cause instanceof CheckFailed
                || cause instanceof OrreryException
                || cause instanceof IOException
                || cause instanceof OpenGlUnavailableException) {
            line = String.valueOf(cause.getMessage());
        } else {
            cause.printStackTrace(err);
            line = cause.toString();
        }
        err.println("load-tests: " + Text.printable(line));
        for (Throwable also : thrown.getSuppressed()) {
            err.println("load-tests: " + Text.printable(String.valueOf(also.getMessage())));
        }
        err.flush();
        return line;
    }
}
