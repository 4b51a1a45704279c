package dev.orrery.server.internal.http;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.export.CsvPages;
import dev.orrery.server.internal.export.CzmlPages;
import dev.orrery.server.internal.export.Pages;
import dev.orrery.server.internal.store.Dataset;
import io.netty.util.concurrent.EventExecutor;
import java.io.ByteArrayOutputStream;

/** Sends a dataset's pages, each when the last has left, so that a slow reader costs one page. On the dataset's thread. */
final class ExportResponse {
    private final Exchange exchange;
    private final Pages pages;
    private final EventExecutor thread;
    private final Runnable afterLastPage;

    ExportResponse(Exchange exchange, Pages pages, EventExecutor thread, Runnable afterLastPage) {
        this.exchange = exchange;
        this.pages = pages;
        this.thread = thread;
        this.afterLastPage = afterLastPage;
    }

    static void export(Exchange exchange, String name, Services services) {
        exchange.allowParameters("format");
        String format = exchange.parameter("format").orElse("czml");
        if (!format.equals("czml") && !format.equals("csv")) {
            throw Refused.badInput("the format of an export is czml or csv, not " + Text.quote(format));
        }
        EventExecutor thread = services.datasets().threadOf(name);
        exchange.on(thread, () -> {
            Dataset dataset = services.datasets().require(name);
            boolean csv = format.equals("csv");
            new ExportResponse(
                            exchange,
                            csv ? new CsvPages(dataset) : new CzmlPages(dataset, false),
                            thread,
                            exchange::finishStream)
                    .begin(csv ? "text/csv; charset=utf-8" : "application/json");
        });
    }

    void begin(String type) {
        exchange.beginStream(type);
        exchange.sendPart(pages.opening());
        sendPage();
    }

    private void sendPage() {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        boolean more = pages.addPage(text);
        exchange.sendPart(text.toByteArray()).addListener(sent -> {
            if (sent.isSuccess()) {
                exchange.on(thread, more ? this::sendPage : afterLastPage);
            }
        });
    }
}
