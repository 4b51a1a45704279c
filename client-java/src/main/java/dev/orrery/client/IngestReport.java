package dev.orrery.client;

import java.util.List;

/**
 * What one imported file held.
 *
 * @param skipped rows that could not be read, the first few of which the warnings name
 */
public record IngestReport(long entities, long samples, long skipped, List<String> warnings) {
    public IngestReport {
        warnings = List.copyOf(warnings);
    }
}
