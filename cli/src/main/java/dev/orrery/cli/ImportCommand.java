package dev.orrery.cli;

import dev.orrery.client.IngestReport;
import dev.orrery.proto.internal.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery import}. */
@Command(
        name = "import",
        description = "Sends files to a dataset. Each applies whole or not at all.",
        sortOptions = false,
        footer = {"", "Example: orrery import ships.csv --to http://localhost:7400/v1/datasets/ships"})
final class ImportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "CZML or CSV, gzipped or not.")
    private List<Path> files = List.of();

    @Option(
            names = "--to",
            required = true,
            paramLabel = "URL",
            description = "The dataset, which is created if need be.")
    private String url = "";

    @Mixin
    private IngestFlags flags = new IngestFlags();

    @Override
    public Integer call() throws IOException {
        for (Path file : files) {
            if (!Files.exists(file)) {
                throw new NoSuchFileException(file.toString());
            }
        }
        PrintWriter out = spec.commandLine().getOut();
        try (Source source = Source.ofUrl(url, spec)) {
            for (Path file : files) {
                IngestReport report = FileImport.run(
                        file,
                        source.dataset(),
                        flags.options(),
                        spec.commandLine().getErr());
                out.println(Text.printable(file.toString()) + ": " + report.entities()
                        + (report.entities() == 1 ? " entity, " : " entities, ") + report.samples()
                        + (report.samples() == 1 ? " sample, " : " samples, ") + report.skipped() + " skipped");
                out.flush();
            }
        }
        return 0;
    }
}
