package dev.orrery.testing;

import io.netty.util.ResourceLeakDetector;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** Netty's leak detector, keeping its reports for {@link LeakCheck}. A system property in the build installs it. */
public final class RecordingLeakDetector extends ResourceLeakDetector<Object> {
    private static final List<RecordingLeakDetector> DETECTORS = new CopyOnWriteArrayList<>();
    private static final BlockingQueue<String> LEAKS = new LinkedBlockingQueue<>();

    public RecordingLeakDetector(Class<?> resourceType, int samplingInterval) {
        super(resourceType, samplingInterval);
        DETECTORS.add(this);
    }

    /** Netty's factory looks this one up as well. */
    public RecordingLeakDetector(Class<?> resourceType, int samplingInterval, long unusedMaxActive) {
        this(resourceType, samplingInterval);
    }

    /** Describes what has become unreachable without being released, since the last call. */
    public static List<String> takeLeaks() throws InterruptedException {
        if (!DETECTORS.isEmpty()) {
            // References are queued in no order, but those of one collection before those of the next.
            collect();
            collect();
        }
        // A detector looks for leaks only when it is given something new to track.
        for (RecordingLeakDetector detector : DETECTORS) {
            Object probe = new Object();
            detector.trackForcibly(probe).close(probe);
        }
        List<String> leaks = new ArrayList<>();
        LEAKS.drainTo(leaks);
        return leaks;
    }

    private static void collect() throws InterruptedException {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        WeakReference<Object> sentinel = new WeakReference<>(new Object(), queue);
        try {
            System.gc();
            queue.remove();
        } finally {
            Reference.reachabilityFence(sentinel);
        }
    }

    @Override
    protected boolean needReport() {
        return true;
    }

    @Override
    protected void reportTracedLeak(String resourceType, String records) {
        LEAKS.add(resourceType + records);
    }

    @Override
    protected void reportUntracedLeak(String resourceType) {
        LEAKS.add(resourceType);
    }
}
