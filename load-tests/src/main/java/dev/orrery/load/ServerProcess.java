package dev.orrery.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.proto.internal.Wire;
import dev.orrery.server.OrreryServer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A server in a process of its own, on a free loopback port. It ends when this one does, since its input then closes. */
final class ServerProcess implements AutoCloseable {
    private final Process process;
    private final String url;

    /** With no folder it keeps its data in memory. */
    ServerProcess(@Nullable Path data, String... jvmOptions) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED"));
        command.addAll(List.of(jvmOptions));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), ServerProcess.class.getName()));
        Optional.ofNullable(data).map(Path::toString).ifPresent(command::add);
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        url = process.inputReader(UTF_8).readLine();
        if (url == null) {
            throw new IOException("the server ended before it was ready");
        }
    }

    public static void main(String[] arguments) throws IOException {
        OrreryServer.Builder builder = OrreryServer.builder().port(0);
        try (OrreryServer server =
                arguments.length == 0 ? builder.startInMemory() : builder.start(Path.of(arguments[0]))) {
            System.out.println(server.url());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    String url() {
        return url;
    }

    double cpuSeconds() {
        return process.info().totalCpuDuration().map(Wire::seconds).orElse(0.0);
    }

    /** Zero where the system does not say, as only Linux does. */
    double residentMegabytes() throws IOException {
        Path status = Path.of("/proc", Long.toString(process.pid()), "status");
        return !Files.exists(status)
                ? 0
                : Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmRSS:"))
                        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                        .sum();
    }

    /** As a power cut would, with no chance to save anything. */
    void kill() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    /** Stops it in good order. */
    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        process.onExit().completeOnTimeout(process, 60, TimeUnit.SECONDS).join().destroyForcibly();
    }
}
