package dev.orrery.server.internal.journal;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.proto.v1.Batch;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.disk.Storage;
import dev.orrery.server.internal.format.Keys;
import dev.orrery.server.internal.format.PublisherRecord;
import dev.orrery.server.internal.format.RefusedBatch;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What each publisher's batches were answered, so that one sent again gets the same answer and changes nothing. */
final class Publishers {
    private static final int MOST_PUBLISHERS = 10_000;
    private static final int MOST_RUNS = 256;
    private static final int MOST_REASONS = 16;

    /** In the order in which they were last heard from. */
    private final Map<String, PublisherRecord> records = new LinkedHashMap<>();

    private final Set<String> changed = new HashSet<>();

    void restore(List<PublisherRecord> stored) {
        stored.stream()
                .sorted(Comparator.comparingLong(PublisherRecord::getLastEntry))
                .forEach(record -> records.put(record.getId(), record));
    }

    /**
     * Whether a batch has been applied already.
     *
     * @throws Refused if it has not been, and now never can be
     */
    boolean hasApplied(Batch batch) {
        PublisherRecord record = records.get(batch.getPublisher());
        long sequence = batch.getSequence();
        if (record == null || sequence > record.getHighest()) {
            return false;
        }
        for (int i = 0; i < record.getAcknowledgedCount(); i += 2) {
            if (record.getAcknowledged(i) <= sequence && sequence <= record.getAcknowledged(i + 1)) {
                return true;
            }
        }
        throw record.getRefusedList().stream()
                .filter(refused -> refused.getSequence() == sequence)
                .findFirst()
                .map(refused -> new Refused(refused.getStatus(), refused.getDetail()))
                .orElseGet(() -> new Refused(
                        409,
                        "batch " + sequence
                                + (sequence <= record.getForgotten()
                                        ? " is so old that its answer has been forgotten"
                                        : " was not applied, and cannot be now that later ones have been")));
    }

    /** Notes the answer to a new batch. A null refusal is an acknowledgement. */
    void answered(Batch batch, long entry, @Nullable Refused refusal) {
        String id = batch.getPublisher();
        if (id.isEmpty()) {
            return;
        }
        long sequence = batch.getSequence();
        PublisherRecord.Builder record =
                requireNonNullElse(records.remove(id), PublisherRecord.getDefaultInstance()).toBuilder()
                        .setId(id)
                        .setHighest(sequence)
                        .setLastEntry(entry);
        int ends = record.getAcknowledgedCount();
        if (refusal != null) {
            record.addRefused(RefusedBatch.newBuilder()
                    .setSequence(sequence)
                    .setStatus(refusal.status())
                    .setDetail(refusal.detail()));
        } else if (ends > 0 && record.getAcknowledged(ends - 1) == sequence - 1) {
            record.setAcknowledged(ends - 1, sequence);
        } else {
            record.addAcknowledged(sequence).addAcknowledged(sequence);
        }
        if (record.getRefusedCount() > MOST_REASONS) {
            record.removeRefused(0);
        }
        if (record.getAcknowledgedCount() > 2 * MOST_RUNS) {
            List<Long> runs = List.copyOf(record.getAcknowledgedList());
            record.setForgotten(runs.get(1)).clearAcknowledged().addAllAcknowledged(runs.subList(2, runs.size()));
        }
        records.put(id, record.build());
        changed.add(id);
        if (records.size() > MOST_PUBLISHERS) {
            String quietest = records.keySet().iterator().next();
            records.remove(quietest);
            changed.add(quietest);
        }
    }

    /** What a checkpoint has to write for the changes since the last. */
    Storage.Write takeChanges(Keys keys) {
        Map<String, Optional<PublisherRecord>> taken =
                changed.stream().collect(Collectors.toMap(id -> id, id -> Optional.ofNullable(records.get(id))));
        changed.clear();
        return changes -> {
            for (var record : taken.entrySet()) {
                byte[] key = keys.of(Keys.PUBLISHER, record.getKey());
                if (record.getValue().isPresent()) {
                    changes.put(
                            Storage.Area.RECORDS, key, record.getValue().get().toByteArray());
                } else {
                    changes.delete(Storage.Area.RECORDS, key);
                }
            }
        };
    }

    /** With no disk, changes need no noting. */
    void forgetChanges() {
        changed.clear();
    }
}
