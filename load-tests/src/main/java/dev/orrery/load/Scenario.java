package dev.orrery.load;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A scenario measures some figures, and they are printed as a table or as one JSON object. */
abstract class Scenario implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    /** Throws if the product gives a wrong answer. */
    abstract void measure(Map<String, Object> figures) throws Exception;

    void requirePositive(int... counts) {
        if (Arrays.stream(counts).anyMatch(count -> count < 1)) {
            throw new ParameterException(spec.commandLine(), "each count must be 1 or more");
        }
    }

    void progress(String line) {
        spec.commandLine().getErr().println(line);
    }

    @Override
    public Integer call() throws Exception {
        Map<String, Object> figures = new LinkedHashMap<>();
        measure(figures);
        figures.replaceAll((name, value) -> value instanceof Double number
                ? new BigDecimal(new BigDecimal(number, new MathContext(3)).toPlainString())
                : value);
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new ObjectMapper().writeValueAsString(figures));
        } else {
            figures.forEach((name, value) -> out.printf(Locale.ROOT, "%-40s %14s%n", name, value));
        }
        out.flush();
        return 0;
    }
}
