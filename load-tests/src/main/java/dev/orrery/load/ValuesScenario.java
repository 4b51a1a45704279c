package dev.orrery.load;

import dev.orrery.property.InterpolationAlgorithm;
import dev.orrery.property.InterpolationOptions;
import dev.orrery.property.PositionSampler;
import dev.orrery.proto.internal.BatchBuilder;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.Preset;
import dev.orrery.proto.v1.SampleColumns;
import dev.orrery.proto.v1.Shape;
import dev.orrery.server.internal.Limits;
import dev.orrery.server.internal.store.BatchValidator;
import dev.orrery.server.internal.store.Dataset;
import dev.orrery.server.internal.stream.Evaluation;
import dev.orrery.time.JulianDate;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import org.joml.Vector3d;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Interpolation through the server's own evaluation, on one thread, with the clock stepping by 50 ms. */
@Command(name = "values", description = "Positions interpolated a second on one thread, and memory for each sample.")
final class ValuesScenario extends Scenario {
    private static final int SAMPLES = 120;
    private static final int TICKS_PER_PASS = 200;
    private static final int PASSES = 9;

    @Option(names = "--entities", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int entities = 10_000;

    @Option(names = "--workload", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Workload workload = Workload.FLEET;

    @Override
    void measure(Map<String, Object> figures) {
        figures.put("entities", entities);
        measure("linear", InterpolationAlgorithm.LINEAR, 1, figures);
        measure("lagrange5", InterpolationAlgorithm.LAGRANGE, 5, figures);
        measure("hermite3", InterpolationAlgorithm.HERMITE, 3, figures);
        measure("geodesic", InterpolationAlgorithm.GEODESIC, 1, figures);
    }

    private void measure(String name, InterpolationAlgorithm algorithm, int degree, Map<String, Object> figures) {
        progress(name + " ...");
        long before = memoryInUse();
        Dataset dataset = fill(InterpolationOptions.DEFAULT.withAlgorithm(algorithm, degree));
        try (Evaluation evaluation = new Evaluation(dataset)) {
            // A pass spans ten samples, so unlike a median tick it pays for moving the windows.
            double[] seconds = new double[PASSES];
            JulianDate time = Workload.EPOCH.plusSeconds(10.025);
            for (int pass = 0; pass < PASSES; pass++) {
                long start = System.nanoTime();
                for (int tick = 0; tick < TICKS_PER_PASS; tick++) {
                    time = time.plusNanos(50_000_000);
                    evaluation.moveTo(time);
                }
                seconds[pass] = (System.nanoTime() - start) / 1e9;
                check(evaluation.positions(), Workload.EPOCH.secondsUntil(time));
            }
            Arrays.sort(seconds);
            figures.put(name + "PerSecond", (double) entities * TICKS_PER_PASS / seconds[PASSES / 2]);
            figures.putIfAbsent("heapBytesPerSample", (double) (memoryInUse() - before) / entities / SAMPLES);
        }
    }

    /** As a live feed would: one sample of every entity at a time. */
    private Dataset fill(InterpolationOptions options) {
        int derivatives = options.algorithm() == InterpolationAlgorithm.HERMITE ? 1 : 0;
        Dataset dataset = new Dataset("values", Limits.DEFAULT);
        double[] row = new double[6];
        for (int report = 0; report < SAMPLES; report++) {
            BatchBuilder batch = new BatchBuilder(Preset.PRESET_LIVE);
            SampleColumns.Builder columns =
                    SampleColumns.newBuilder().setShape(Shape.SHAPE_CARTESIAN3).setDerivatives(derivatives);
            for (int entity = 0; entity < entities; entity++) {
                columns.addEntities(batch.handle("e" + entity))
                        .addTimes(Workload.EPOCH
                                .plusSeconds(workload.sample(entity, report, row))
                                .toTaiNanos());
                Arrays.stream(row, 0, 3 + 3 * derivatives).forEach(columns::addValues);
            }
            batch.add(report == 0 ? columns.setInterpolation(Wire.interpolation(options)) : columns);
            dataset.apply(BatchValidator.validate(batch.build(), Limits.DEFAULT));
        }
        return dataset;
    }

    private void check(PositionSampler positions, double seconds) {
        // A chord between samples is 1.2 mm off the fleet's circle. Noise and its overshoot allow far more.
        double tolerance = workload == Workload.FLEET ? 0.002 : 30;
        double[] row = new double[6];
        for (int entity = 0; entity < entities; entity++) {
            workload.state(entity, seconds, row);
            double error = Vector3d.distance(
                    row[0], row[1], row[2], positions.x(entity), positions.y(entity), positions.z(entity));
            if (positions.quality(entity) == null || !(error <= tolerance)) {
                throw new IllegalStateException("entity " + entity + " is " + error + " m off at second " + seconds);
            }
        }
    }

    private static long memoryInUse() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()
                + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                        .mapToLong(BufferPoolMXBean::getMemoryUsed)
                        .sum();
    }
}
