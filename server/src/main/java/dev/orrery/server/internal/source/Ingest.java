package dev.orrery.server.internal.source;

import dev.orrery.proto.v1.Batch;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.csv.TableReader;
import dev.orrery.server.internal.source.czml.CzmlReader;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.input.Reading;
import java.io.IOException;
import java.util.function.Consumer;

/** Reads a file of any known format into batches. */
public final class Ingest {
    private static final int SNIFFED_CHARACTERS = 4096;

    private Ingest() {}

    /** Throws {@link Refused} if the file is at fault, and {@link IOException} only if the disk is. */
    public static IngestReply read(Content.Opener file, IngestOptions options, Limits limits, Consumer<Batch> sink)
            throws IOException {
        Content content = new Content(file, limits.fileBytes());

        Reading reading = new Reading(options, limits, sink);
        String format = options.format().isPresent() ? options.format().get() : recognise(content);
        if (format.equals("czml")) {
            new CzmlReader(reading).read(content);
        } else {
            TableReader.read(content, reading);
        }
        return reading.report();
    }

    private static String recognise(Content content) throws IOException {
        String start = content.start(SNIFFED_CHARACTERS).stripLeading();
        if (start.isEmpty()) {
            throw Refused.badInput("the file is empty");
        }
        if (start.startsWith("<") || start.indexOf('\0') >= 0) {
            throw new Refused(
                    415,
                    "the file is " + (start.startsWith("<") ? "XML" : "not text")
                            + "; the formats that can be read are CZML and CSV");
        }
        return start.startsWith("[") || start.startsWith("{") ? "czml" : "csv";
    }
}
