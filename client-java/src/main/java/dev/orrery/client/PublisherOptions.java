package dev.orrery.client;

import java.time.Duration;

/** How a {@link Publisher} batches and buffers. Immutable; each {@code with} method returns a changed copy. */
public final class PublisherOptions {
    /** Batches of 64 KiB or 10 ms, a buffer of 16 MiB that blocks when full, and ten seconds to close. */
    public static final PublisherOptions DEFAULT =
            new PublisherOptions(1 << 16, Duration.ofMillis(10), 16 << 20, WhenFull.BLOCK, Duration.ofSeconds(10));

    /** What an update does when the buffer is full. */
    public enum WhenFull {
        /** Waits for room. On the client's thread, which must not wait, it refuses. */
        BLOCK,
        /** Throws {@link IllegalStateException}, and takes nothing of the update. */
        REFUSE
    }

    private final int batchBytes;
    private final Duration linger;
    private final long bufferBytes;
    private final WhenFull whenFull;
    private final Duration closeTimeout;

    private PublisherOptions(
            int batchBytes, Duration linger, long bufferBytes, WhenFull whenFull, Duration closeTimeout) {
        if (batchBytes < 1 || bufferBytes < 1) {
            throw new IllegalArgumentException(
                    "a batch and the buffer need at least one byte, not " + Math.min(batchBytes, bufferBytes));
        }
        if (linger.isNegative() || closeTimeout.isNegative()) {
            throw new IllegalArgumentException("the linger and the close timeout must not be negative");
        }
        this.batchBytes = batchBytes;
        this.linger = linger;
        this.bufferBytes = bufferBytes;
        this.whenFull = whenFull;
        this.closeTimeout = closeTimeout;
    }

    /** A batch goes once it is about this large, or this long after its first update. */
    public PublisherOptions withBatch(int bytes, Duration newLinger) {
        return new PublisherOptions(bytes, newLinger, bufferBytes, whenFull, closeTimeout);
    }

    /** The buffer is full once about this much has been sent off and not answered. */
    public PublisherOptions withBuffer(long bytes, WhenFull newWhenFull) {
        return new PublisherOptions(batchBytes, linger, bytes, newWhenFull, closeTimeout);
    }

    /** How long {@link Publisher#close} waits before it fails the batches that have no answer. */
    public PublisherOptions withCloseTimeout(Duration timeout) {
        return new PublisherOptions(batchBytes, linger, bufferBytes, whenFull, timeout);
    }

    public int batchBytes() {
        return batchBytes;
    }

    public Duration linger() {
        return linger;
    }

    public long bufferBytes() {
        return bufferBytes;
    }

    public WhenFull whenFull() {
        return whenFull;
    }

    /** How long closing waits for the last answers. */
    public Duration closeTimeout() {
        return closeTimeout;
    }
}
