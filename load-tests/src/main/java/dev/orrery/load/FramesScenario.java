package dev.orrery.load;

import dev.orrery.client.Subscription;
import dev.orrery.geo.Cartographic;
import dev.orrery.load.fleet.CzmlFile;
import dev.orrery.load.fleet.Fleet;
import dev.orrery.load.fleet.Workload;
import dev.orrery.load.report.CheckFailed;
import dev.orrery.load.report.Figures;
import dev.orrery.load.report.Phase;
import dev.orrery.load.report.Progress;
import dev.orrery.load.server.Target;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.viewer.Snapshot;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.lwjgl.opengl.GL11C;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The viewer's own path, off screen, on a replay that steps by 50 ms a frame. It plays slowly, so that the server, the
 * client and the scene take turns and do not compete for cores. A frame costs the CPU time of the client's thread, which
 * reads and decodes it, and then the time to update the scene, draw and finish.
 */
@Command(
        name = "frames",
        description = "Milliseconds to decode and draw moving 4-pixel points on the globe, at 1280x720.")
final class FramesScenario extends Scenario {
    private static final int WIDTH = 1280;
    private static final int HEIGHT = 720;
    private static final double STEP_SECONDS = 0.05;
    private static final double FIRST_SECOND = 1.025;
    private static final int SPARE_REPORTS = 10;
    private static final int CLOSE_UPS = 5;
    private static final Camera WHOLE_GLOBE = Camera.at(Cartographic.ofDegrees(0, 20, 1.6e7), 0, -Math.PI / 2);

    @Option(names = "--entities", paramLabel = "N", description = "Half of them are behind the globe.")
    private int entities = 100_000;

    @Option(names = "--rate", paramLabel = "HZ", description = "Frames a second. Leave time for each to be drawn.")
    private int rate = 5;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = Count.Seconds.class,
            description = "In seconds, after as long again to warm up.")
    private int seconds = 8;

    @Option(names = "--out", paramLabel = "F.png", description = "Save the last frame.")
    private @Nullable Path out;

    @Mixin
    private final AnyServer server = new AnyServer();

    @Mixin
    private final Peer peer = new Peer();

    @Override
    void measure(Figures figures, Progress progress, Resources resources) throws IOException {
        figures.put("entities", entities);
        progress.say("loading the points");
        int reports = (int) (2.0 * seconds * rate * STEP_SECONDS) + SPARE_REPORTS;
        Path file = CzmlFile.write(workload, entities, reports, server.newFolder(resources));
        Target target = server.open(resources, List.of(), "--memory");
        target.dataset().ingest(file);
        Fleet fleet = new Fleet(workload, entities, Workload.EPOCH);
        try (Snapshot snapshot = Snapshot.take(target.dataset(), fleet.at(FIRST_SECOND), WIDTH, HEIGHT)) {
            figures.put("renderer", String.valueOf(GL11C.glGetString(GL11C.GL_RENDERER)));
            snapshot.scene().setCamera(WHOLE_GLOBE);
            snapshot.play(Subscription.from(fleet.at(FIRST_SECOND)).rate(rate).speed(rate * STEP_SECONDS));
            play(snapshot, progress.begin("warming up", "frames"), new Figures());
            play(snapshot, progress.begin("drawing", "frames"), figures);
            if (out != null) {
                snapshot.image().writePng(out);
            }
            check(snapshot, fleet);
        }
        target.server().close();
        peer.compare(figures, progress, "bench-cesium.cjs", "frames", entities);
    }

    private void play(Snapshot snapshot, Phase phase, Figures figures) {
        long[] clientThreads = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("orrery-client"))
                .mapToLong(Thread::getId)
                .toArray();
        CheckFailed.unless(clientThreads.length > 0, "the client's thread was not found, so decoding cannot be timed");
        double decodeNanos = 0;
        double updateNanos = 0;
        double drawNanos = 0;
        long cpuBefore = cpuNanos(clientThreads);
        try (phase) {
            while (phase.count() == 0 || phase.seconds() < seconds) {
                JulianDate shown = snapshot.time();
                long start = awaitFrame(snapshot);
                long updated = System.nanoTime();
                snapshot.scene().render();
                GL11C.glFinish();
                long drawn = System.nanoTime();
                // If the scene has missed frames, the client has still decoded each of them.
                long cpu = cpuNanos(clientThreads);
                long steps = Math.max(1, Math.round(shown.secondsUntil(snapshot.time()) / STEP_SECONDS));
                long decode = (cpu - cpuBefore) / steps;
                cpuBefore = cpu;
                phase.add(1);
                phase.latency(decode + drawn - start);
                decodeNanos += (double) decode;
                updateNanos += (double) (updated - start);
                drawNanos += (double) (drawn - updated);
            }
        }
        double perFrame = 1e-6 / (double) phase.count();
        figures.put("frameMilliseconds", phase.milliseconds(50))
                .put("maxMilliseconds", phase.milliseconds(100))
                .put("meanDecodeMilliseconds", decodeNanos * perFrame)
                .put("meanUpdateMilliseconds", updateNanos * perFrame)
                .put("meanDrawMilliseconds", drawNanos * perFrame)
                .put("frames", phase.count());
    }

    /** Returns when the update that took the frame began. */
    private static long awaitFrame(Snapshot snapshot) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (true) {
            long start = System.nanoTime();
            if (snapshot.advance()) {
                return start;
            }
            CheckFailed.unless(start - deadline < 0, "no frame came for two minutes");
            LockSupport.parkNanos(1_000_000);
        }
    }

    private static long cpuNanos(long[] threads) {
        long nanos = 0;
        for (long thread : threads) {
            nanos += Math.max(0, ManagementFactory.getThreadMXBean().getThreadCpuTime(thread));
        }
        return nanos;
    }

    /** From 200 m a point covers under a metre, and in one frame it moves twelve: only the right frame passes. */
    private void check(Snapshot snapshot, Fleet fleet) {
        for (int i = 0; i < CLOSE_UPS; i++) {
            int entity = (int) ((entities - 1L) * i / (CLOSE_UPS - 1));
            snapshot.scene().setCamera(Camera.lookingAt(fleet.expected(entity, snapshot.time()), 0, -Math.PI / 2, 200));
            CheckFailed.unless(
                    snapshot.pick(WIDTH / 2, HEIGHT / 2).equals(Optional.of(Workload.id(entity))),
                    Workload.id(entity) + " is not drawn where it is at " + snapshot.time());
        }
    }
}
