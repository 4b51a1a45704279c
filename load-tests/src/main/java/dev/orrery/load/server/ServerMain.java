package dev.orrery.load.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;

/**
 * The {@code orrery} command, on a leash: it stops when its input closes, so that it never outlives the harness, and
 * answers each line of input with its memory in use.
 */
public final class ServerMain {
    private ServerMain() {}

    public static void main(String[] arguments) {
        Thread leash = new Thread(
                () -> {
                    new BufferedReader(new InputStreamReader(System.in, UTF_8))
                            .lines()
                            .forEach(request -> System.out.println(liveBytes()));
                    System.exit(0);
                },
                "harness-leash");
        leash.setDaemon(true);
        leash.start();
        dev.orrery.cli.Main.main(arguments);
    }

    /** Of this process's heap and buffers, after a full collection. */
    public static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        // As the collection left it. Any thread that has allocated since has taken megabytes for its own buffer.
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getType() == MemoryType.HEAP)
                        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                        .sum()
                + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                        .mapToLong(BufferPoolMXBean::getMemoryUsed)
                        .sum();
    }
}
