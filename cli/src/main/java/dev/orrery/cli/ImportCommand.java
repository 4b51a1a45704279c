package dev.orrery.cli;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.client.Dataset;
import dev.orrery.client.IngestReport;
import dev.orrery.client.Publisher;
import dev.orrery.client.internal.Playback;
import dev.orrery.proto.internal.Text;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.replay.Recording;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code orrery import}. */
@Command(
        name = "import",
        description =
                "Sends files to a dataset. Each applies whole or not at all. The images and models that CZML names below its own folder go with it.",
        sortOptions = false,
        footer = {"", "Example: orrery import ships.csv --to http://localhost:7400/v1/datasets/ships"})
final class ImportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "CZML, CSV, JSON Lines, GPX, NMEA, AIS, SBS or OEM, gzipped or not.")
    private List<Path> files = List.of();

    @Option(
            names = "--to",
            required = true,
            paramLabel = "URL",
            description = "The dataset, which is created if need be.")
    private String url = "";

    @Option(names = "--live", description = "Play the files as though they were happening now.")
    private boolean live;

    @Option(
            names = "--speed",
            paramLabel = "X",
            description = "With --live, play this many times as fast (default: 1).")
    private @Nullable Double speed;

    @Mixin
    private IngestFlags flags = new IngestFlags();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (speed != null && !(live && speed > 0 && Double.isFinite(speed))) {
            throw new ParameterException(spec.commandLine(), "--speed goes with --live, and takes a number above 0");
        }
        for (Path file : files) {
            if (!Files.exists(file)) {
                throw new NoSuchFileException(file.toString());
            }
        }
        try (ClientOptions.Remote source = client.open(url, spec)) {
            if (live) {
                play(source.dataset());
            } else {
                for (Path file : files) {
                    IngestReport report = FileImport.run(
                            file,
                            source.dataset(),
                            flags.options(),
                            spec.commandLine().getErr());
                    print(summary(file.toString(), report));
                }
            }
        }
        return 0;
    }

    private void play(Dataset dataset) throws IOException, InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        Recording recording = new Recording();
        for (Path file : files) {
            IngestReply read = FileImport.addTo(recording, file, flags.options(), err);
            print(summary(file.toString(), read.getEntities(), read.getSamples(), read.getSkipped()));
            FileImport.putAssets(file, dataset, err);
        }
        try (Publisher publisher = dataset.publisher()) {
            long leftOut = new Playback(
                            recording.events(),
                            recording.start(),
                            publisher,
                            requireNonNullElse(speed, 1.0),
                            JulianDate.now())
                    .play(Playback::sleepUntil);
            if (leftOut > 0) {
                err.println("updates of a kind that cannot be played live, which were left out: " + leftOut);
            }
        } catch (Refused e) {
            throw new Failures.Failure(e.detail(), e);
        }
    }

    private void print(String line) {
        PrintWriter out = spec.commandLine().getOut();
        out.println(line);
        out.flush();
    }

    static String summary(String name, IngestReport report) {
        return summary(name, report.entities(), report.samples(), report.skipped());
    }

    private static String summary(String name, long entities, long samples, long skipped) {
        return Text.printable(name) + ": " + entities + (entities == 1 ? " entity, " : " entities, ") + samples
                + (samples == 1 ? " sample, " : " samples, ") + skipped + " skipped";
    }
}
