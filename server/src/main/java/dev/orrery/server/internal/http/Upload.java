package dev.orrery.server.internal.http;

import dev.orrery.proto.internal.States;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.server.internal.Limit;
import dev.orrery.server.internal.journal.Import;
import dev.orrery.server.internal.source.Ingest;
import dev.orrery.server.internal.source.input.IngestOptions;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** The ingest route. The body is spooled, since a table has to be read twice and a slow sender should not hold a worker. */
final class Upload {
    private final Exchange exchange;
    private final String dataset;
    private final Services services;
    private final IngestOptions options;

    private Upload(Exchange exchange, String dataset, Services services) {
        this.exchange = exchange;
        this.dataset = dataset;
        this.services = services;
        this.options = new IngestOptions(exchange.parameters().keySet().stream()
                .collect(Collectors.toMap(
                        name -> name, name -> exchange.parameter(name).orElseThrow())));
    }

    static RequestHandler.Body begin(Exchange exchange, String dataset, Services services) {
        Upload upload = new Upload(exchange, dataset, services);
        return new Spool<>(
                exchange,
                services,
                services.limits().fileBytes(),
                () -> services.limits().refusal(Limit.FILE_BYTES, "the size in bytes of the file"),
                upload::readAndWrite,
                upload::answer);
    }

    private CompletableFuture<IngestReply> readAndWrite(FileChannel file) {
        Import batches = services.datasets().beginImport(dataset);
        try {
            ReferenceChains chains = new ReferenceChains(services.limits());
            IngestReply report = Spool.onDisk(
                    () -> Ingest.read(() -> fromStart(file), options, services.limits(), chains.andThen(batches)));
            chains.check();
            return batches.commit()
                    .thenApply(warnings ->
                            report.toBuilder().addAllWarnings(warnings).build());
        } catch (RuntimeException | OutOfMemoryError e) {
            batches.discard();
            throw e;
        }
    }

    private static InputStream fromStart(FileChannel file) throws IOException {
        return new FilterInputStream(Channels.newInputStream(file.position(0))) {
            @Override
            public void close() {
                // The file outlives each pass over it.
            }
        };
    }

    private void answer(IngestReply report) {
        exchange.reply(() -> report, json -> {
            json.writeStartObject();
            json.writeNumberField("entities", report.getEntities());
            json.writeNumberField("samples", report.getSamples());
            json.writeNumberField("skipped", report.getSkipped());
            json.writeFieldName("warnings");
            States.writeValue(report.getWarningsList(), json);
            json.writeEndObject();
        });
    }
}
