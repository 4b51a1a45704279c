package dev.orrery.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** For tests that need something that a developer's machine may lack. They skip without it, except in CI. */
public final class Prerequisites {
    private Prerequisites() {}

    /** Skips the running test, saying what is missing, or fails it when {@code CI=true}. */
    public static void require(boolean present, String what) {
        if (present) {
            return;
        }
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI needs " + what);
        }
        System.err.println("Skipped: this test needs " + what);
        Assumptions.abort("needs " + what);
    }

    /** A file of the reference material, which lies in a folder named {@code shared} beside the checkout. */
    public static Path sharedFile(String name) {
        Path file = root().resolveSibling("shared").resolve(name);
        require(Files.exists(file), file.toString());
        return file;
    }

    /** The checkout. */
    public static Path root() {
        return Path.of(System.getProperty("orrery.root", "..")).toAbsolutePath().normalize();
    }
}
