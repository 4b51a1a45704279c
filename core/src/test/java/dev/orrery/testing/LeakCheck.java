package dev.orrery.testing;

import java.util.List;
import net.jqwik.api.lifecycle.AfterContainerHook;
import net.jqwik.api.lifecycle.ContainerLifecycleContext;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test class after which a Netty buffer has leaked. Both test engines load it as a service. */
public final class LeakCheck implements AfterAllCallback, AfterContainerHook {
    @Override
    public void afterAll(ExtensionContext context) throws InterruptedException {
        check();
    }

    @Override
    public void afterContainer(ContainerLifecycleContext context) throws InterruptedException {
        check();
    }

    public static void check() throws InterruptedException {
        List<String> leaks = RecordingLeakDetector.takeLeaks();
        if (!leaks.isEmpty()) {
            throw new AssertionError("Never released: " + String.join("\n", leaks));
        }
    }
}
