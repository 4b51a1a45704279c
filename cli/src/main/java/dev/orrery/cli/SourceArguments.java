package dev.orrery.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The {@code SOURCE} of a command, and the options for reading it. Mix it in, and call {@link #open}. */
final class SourceArguments {
    @Parameters(arity = "1..*", paramLabel = "SOURCE", description = "Files that import can read, or a dataset's URL.")
    private List<String> sources = List.of();

    @Mixin
    private IngestFlags flags = new IngestFlags();

    /** Reads any files, with their warnings on standard error. */
    Source open(CommandSpec spec) throws IOException {
        if (sources.stream().anyMatch(Source::isUrl)) {
            if (sources.size() > 1 || !flags.options().isEmpty()) {
                throw new ParameterException(
                        spec.commandLine(), "a URL stands alone, without files or the options for reading them");
            }
            return Source.ofUrl(sources.get(0), spec);
        }
        Source source = Source.local("files");
        try {
            for (String file : sources) {
                FileImport.run(
                        Path.of(file),
                        source.dataset(),
                        flags.options(),
                        spec.commandLine().getErr());
            }
            return source;
        } catch (IOException | RuntimeException e) {
            source.close();
            throw e;
        }
    }
}
