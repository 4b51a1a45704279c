package dev.orrery.load.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.proto.internal.Wire;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;

/** {@code orrery serve} in a process of its own, on a free loopback port. It ends with the harness at the latest. */
public final class ServerProcess implements Server {
    private static final String READY = "listening on ";
    /** The launcher's options, which the server needs too. */
    private static final List<String> INHERITED = List.of(
            "--enable-native-access", "-Dsun.misc.unsafe", "-Dio.netty.leakDetection", "-XX:+UseTransparentHugePages");

    private final List<String> command = new ArrayList<>();
    private final String url;
    private volatile Process process;

    /** Returns once it is ready. {@code arguments} are those of {@code serve}, but for the port. */
    public ServerProcess(List<String> jvmOptions, String... arguments) throws IOException {
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> INHERITED.stream().anyMatch(option::startsWith))
                .forEach(command::add);
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), ServerMain.class.getName(), "serve"));
        command.addAll(List.of(arguments));
        process = launch(0);
        url = readLine(READY + ".*").substring(READY.length());
    }

    private Process launch(int port) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(new ArrayList<>(command)).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.command().addAll(List.of("--port=" + port, "--log-level=warn"));
        // An operator's settings could point this server at real data, or at real feeds.
        builder.environment().keySet().removeIf(name -> name.startsWith("ORRERY_"));
        return builder.start();
    }

    /** Passes on whatever else comes first, such as the JVM's own logs. */
    private String readLine(String pattern) throws IOException {
        for (String line; (line = process.inputReader(UTF_8).readLine()) != null; ) {
            if (line.matches(pattern)) {
                return line;
            }
            System.err.println(line);
        }
        throw new IOException(
                "the server ended with status " + process.onExit().join().exitValue());
    }

    @Override
    public String url() {
        return url;
    }

    @Override
    public Credentials credentials() {
        return Credentials.NONE;
    }

    @Override
    public OptionalDouble cpuSeconds() {
        return process.info().totalCpuDuration().stream()
                .mapToDouble(Wire::seconds)
                .findFirst();
    }

    /** Only Linux says. */
    @Override
    public OptionalDouble residentMegabytes() {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .mapToDouble(line -> (double) Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                    .findFirst();
        } catch (IOException e) {
            return OptionalDouble.empty();
        }
    }

    /** Its heap and buffers in use. It pauses for a full collection to find out. */
    public double liveMegabytes() throws IOException {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        return Double.parseDouble(readLine("\\d+")) / 1e6;
    }

    /** With no chance to save anything. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** In good order. */
    public void stop() throws IOException {
        process.getOutputStream().close();
        process.onExit().completeOnTimeout(process, 60, TimeUnit.SECONDS).join();
        kill();
    }

    /** Starts it again at the same URL after a kill or a stop, and returns how many seconds it took to be ready. */
    public double restart() throws IOException {
        long start = System.nanoTime();
        process = launch(URI.create(url).getPort());
        readLine(READY + ".*");
        return (double) (System.nanoTime() - start) / 1e9;
    }

    @Override
    public void close() throws IOException {
        stop();
    }
}
