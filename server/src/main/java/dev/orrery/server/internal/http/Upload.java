package dev.orrery.server.internal.http;

import dev.orrery.proto.internal.States;
import dev.orrery.proto.v1.IngestReply;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.journal.Import;
import dev.orrery.server.internal.source.Ingest;
import dev.orrery.server.internal.source.input.IngestOptions;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpUtil;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The ingest route. The body is spooled to a temporary file, since a table has to be read twice and a slow sender
 * should not hold a worker. Reading from the socket pauses while the disk is behind.
 */
final class Upload implements RequestHandler.Body {
    private static final int MOST_UNWRITTEN_BYTES = 4 << 20;

    private final Exchange exchange;
    private final String dataset;
    private final Services services;
    private final IngestOptions options;
    /** The file, once everything so far is in it. */
    private CompletableFuture<FileChannel> spooled;

    private final CompletableFuture<FileChannel> opened;
    private long received;
    private int unwritten;

    Upload(Exchange exchange, String dataset, Services services) {
        this.exchange = exchange;
        this.dataset = dataset;
        this.services = services;
        this.options = new IngestOptions(exchange.parameters().keySet().stream()
                .collect(Collectors.toMap(
                        name -> name, name -> exchange.parameter(name).orElseThrow())));
        checkSize(HttpUtil.getContentLength(exchange.request(), 0L));
        this.opened = CompletableFuture.supplyAsync(
                () -> onDisk(() -> FileChannel.open(
                        Files.createTempFile("orrery-upload", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE)),
                services.disk());
        this.spooled = opened;
    }

    private interface DiskWork<T> {
        T run() throws IOException;
    }

    private static <T> T onDisk(DiskWork<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new Refused(507, "the server cannot keep the upload in its temporary folder: " + e.getMessage());
        }
    }

    private void checkSize(long bytes) {
        if (bytes > services.limits().fileBytes()) {
            exchange.closeAfterwards();
            throw Refused.overLimit(
                    "the size in bytes of the file", services.limits().fileBytes());
        }
    }

    @Override
    public void add(ByteBuf part) {
        int size = part.readableBytes();
        received += size;
        checkSize(received);
        countUnwritten(size);
        part.retain();
        spooled = spooled.thenApplyAsync(
                file -> onDisk(() -> {
                    while (part.isReadable()) {
                        part.readBytes(file, part.readableBytes());
                    }
                    return file;
                }),
                services.disk());
        spooled.whenComplete((file, failure) -> {
            part.release();
            exchange.channel().eventLoop().execute(() -> countUnwritten(-size));
        });
    }

    private void countUnwritten(int change) {
        unwritten += change;
        exchange.channel().config().setAutoRead(unwritten < MOST_UNWRITTEN_BYTES);
    }

    @Override
    public void end() {
        CompletableFuture<IngestReply> written = spooled.thenComposeAsync(this::readAndWrite, services.workers());
        closeFileAfter(written);
        exchange.when(written, Runnable::run, this::answer);
    }

    private CompletableFuture<IngestReply> readAndWrite(FileChannel file) {
        Import batches = services.datasets().beginImport();
        try {
            IngestReply report = onDisk(() -> Ingest.read(() -> fromStart(file), options, services.limits(), batches));
            return services.datasets()
                    .write(dataset, batches)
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

    @Override
    public void abort() {
        closeFileAfter(spooled);
    }

    private void closeFileAfter(CompletableFuture<?> lastUse) {
        lastUse.whenComplete((result, failure) -> opened.thenAcceptAsync(
                file -> onDisk(() -> {
                    file.close();
                    return file;
                }),
                services.disk()));
    }
}
